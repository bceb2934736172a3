using Tailspan.Stages.Forecasting;
using Tailspan.Stats;
using static System.FormattableString;

namespace Tailspan.Stages.TailRisk;

internal sealed class TailRiskStage : Stage<TailRiskOptions>
{
    public override string Kind => "tail-risk";

    public override StageHelp Help => new(
        "Turns quantile forecasts into tail-risk indicators, and raises an alert when the newest crosses a threshold.",
        ("indicators", "model, target, period, left, right, origin, value_at_risk, expected_shortfall, probability_of_loss, timing, "
            + "level."));

    protected override void Validate(TailRiskOptions options, OptionCheck check)
    {
        foreach (var (index, threshold) in options.Thresholds.Index())
        {
            var option = Invariant($"thresholds.{index}");
            if (threshold is { Above: null, Below: null })
            {
                check.Refuse(option, "a threshold needs a limit. Give 'above' or 'below'.");
            }

            ForecastReference.CheckModels(threshold.Models, $"{option}.models", options.Forecast, check);
            ForecastReference.CheckTargets(threshold.Targets, $"{option}.targets", options.Forecast, check);
        }
    }

    protected override void Run(TailRiskOptions options, StageContext context)
    {
        var forecasts = context.Table(options.Forecast, "forecasts");
        var histories = ForecastHistory.Of(forecasts);
        var taus = histories[0].Curves[0].Taus;
        if (taus.Length < 2)
        {
            throw new StageException(
                $"indicators need at least two quantiles, but stage '{options.Forecast.Name}' forecasts one. Give it more.", "forecast");
        }

        var readings = context.Workers.Map(
            histories.Length, index => Array.ConvertAll(histories[index].Curves, curve => Read(histories[index], curve, options)));
        var timing = forecasts.Texts("timing")[0];
        context.Write("indicators", Table.Of(readings.SelectMany(history => history))
            .Text("model", reading => reading.Model)
            .Text("target", reading => reading.Target)
            .Period("period", reading => reading.Curve.Period)
            .Number("left", reading => reading[Indicator.Left])
            .Number("right", reading => reading[Indicator.Right])
            .Period("origin", reading => reading.Curve.Origin)
            .Number("value_at_risk", reading => reading[Indicator.ValueAtRisk])
            .Number("expected_shortfall", reading => reading[Indicator.ExpectedShortfall])
            .Number("probability_of_loss", reading => reading[Indicator.ProbabilityOfLoss])
            .Text("timing", _ => timing)
            .Number("level", _ => options.Level)
            .Build());

        context.Explain(
            "The forecast quantiles are sorted and joined by straight lines; "
            + Invariant($"below {taus[0]} and above {taus[^1]} the tails are {Names.Of(options.Tails)}."));
        if (options.Level <= taus[0])
        {
            context.Warn(
                Invariant($"No quantile below {options.Level} is forecast, so expected shortfall rests wholly on the assumed tail. ")
                + "Forecast lower quantiles, or raise 'level'.");
        }

        var newest = Array.ConvertAll(readings, history => history[^1]);
        Summarise(Array.FindAll(newest, reading => reading.Model == newest[0].Model), options.Level, context);
        RaiseAlerts(newest, options.Thresholds, context);
    }

    private static Reading Read(ForecastHistory history, Curve curve, TailRiskOptions options)
    {
        var distribution = new ForecastDistribution(curve.Taus, curve.Quantiles, options.Tails == TailShape.Exponential);
        return new Reading(
            history.Model,
            history.Target,
            curve,
            [
                TailIndicator.left(curve.Taus, curve.Quantiles),
                TailIndicator.right(curve.Taus, curve.Quantiles),
                -distribution.Quantile(options.Level),
                -distribution.MeanBelow(options.Level),
                distribution.Probability(0),
            ]);
    }

    private static void Summarise(Reading[] newest, double level, StageContext context)
    {
        var risks = newest.Select(reading => Invariant($"{reading[Indicator.ValueAtRisk]:G3} for {reading.Target}"));
        context.Find(
            Invariant($"For {newest[0].Curve.Period}, ")
            + Invariant($"{newest[0].Model} puts the {100 * level:0.##}% value at risk at {Names.List(risks, most: 5)}."));
        var values = from reading in newest from indicator in Enum.GetValues<Indicator>() select (reading, indicator);
        foreach (var (reading, indicator) in values)
        {
            context.Measure($"{reading.Model}.{reading.Target}.newest.{Names.Of(indicator)}", reading[indicator]);
        }
    }

    private static void RaiseAlerts(Reading[] newest, IReadOnlyList<Threshold> thresholds, StageContext context)
    {
        var watched =
            from threshold in thresholds
            from reading in newest
            where (threshold.Models ?? [newest[0].Model]).Contains(reading.Model) && threshold.Targets?.Contains(reading.Target) != false
            select (threshold, reading, reading[threshold.Indicator]);
        foreach (var (threshold, reading, value) in watched)
        {
            var breach = value > threshold.Above ? Invariant($"above the threshold {threshold.Above}")
                : value < threshold.Below ? Invariant($"below the threshold {threshold.Below}")
                : null;
            if (breach is not null)
            {
                context.Alert(
                    $"Model '{reading.Model}', {reading.Target}, {reading.Curve.Period}: "
                    + Invariant($"the indicator '{Names.Of(threshold.Indicator)}' is {value:G4}, {breach}."));
            }
        }
    }

    /// <param name="Values">In the order of <see cref="Indicator"/>.</param>
    private sealed record Reading(string Model, string Target, Curve Curve, double[] Values)
    {
        public double this[Indicator indicator] => Values[(int)indicator];
    }
}
