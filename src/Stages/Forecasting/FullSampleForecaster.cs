using Tailspan.Stats;

namespace Tailspan.Stages.Forecasting;

/// <summary>
/// The paper's procedure: predictors made and selected once on the whole sample, and only the last fit repeated at each origin.
/// </summary>
internal static class FullSampleForecaster
{
    public static Track[] Run(ForecastPlan plan, StageContext context)
    {
        context.Label(
            "look-ahead",
            "Predictors were made and selected on the whole sample, as in the paper, "
            + "so the out-of-sample forecasts could not have been made at the time.");

        var predictors = Array.ConvertAll(plan.Predictors, name => plan.Frame.Get(name, "predictors"));
        double[] ValuesAt(Period origin) => Array.ConvertAll(predictors, series => plan.Frame.At(series, origin));
        var origins = Array.FindAll(plan.Origins, origin => ValuesAt(origin).All(double.IsFinite));
        if (origins.Length == 0)
        {
            throw new StageException(
                $"no origin from {plan.Origins[0]} on has a value of every predictor. Forecast from an earlier period.", "first_forecast");
        }

        if (origins.Length < plan.Origins.Length)
        {
            var skipped = plan.Origins.Except(origins).ToList();
            var lacking = predictors.Where(series => skipped.Exists(origin => double.IsNaN(plan.Frame.At(series, origin))));
            context.Warn(
                $"No forecast is made in {Names.List(skipped.Select(origin => origin.ToString()), most: 6)}, "
                + $"for want of a value of {Names.List(lacking.Select(series => $"'{series.Name}'"))}.");
        }

        var pairs = plan.Pairs;
        var selections = Array.ConvertAll(pairs, pair => Select(plan, pair.Model, plan.Samples[pair.Target], context));
        var values = Array.ConvertAll(origins, ValuesAt);
        var step = context.Services.StartProgress("models fitted", pairs.Length);
        var results = context.Workers.Map(pairs.Length, index =>
        {
            var (model, sample, selection) = (pairs[index].Model, plan.Samples[pairs[index].Target], selections[index]);
            var fits = plan.Fit(
                sample, selection, [.. origins.Select(origin => plan.WindowAt(sample, origin)), new Window(0, sample.Count)]);
            var track = new Track(
                model,
                sample,
                [selection],
                fits[^1],
                origins,
                [.. values.Select((row, origin) => SelectedFits.predict(fits[origin], row))]);
            step();
            var warnings = origins.SelectMany((origin, at) => plan.LeftOutWarnings(fits[at]).Select(text => (origin, text)));
            return (Track: track, Warnings: warnings.ToList());
        });

        OriginWarnings.Report(results.SelectMany(result => result.Warnings), origins.Length, context);
        return Array.ConvertAll(results, result => result.Track);
    }

    private static Selection Select(ForecastPlan plan, Model model, Sample sample, StageContext context)
    {
        var published = Selection.Published(plan, model, sample.Target, context);
        if (model.Method is not null)
        {
            context.Explain(published is null
                ? $"Model '{model.Name}' selects by a test of its own on the whole sample."
                : $"Model '{model.Name}' selects by the p-values of stage '{plan.Options.Test!.Name}'.");
        }

        var pValues = published ?? Selection.Test(plan, model, sample, new Window(0, sample.Count), context, context.Workers, context.Warn);
        return Selection.Of(model, sample.Periods[^1], pValues, plan.Taus.Length);
    }
}
