using System.ComponentModel;
using Tailspan.Stages.Predictors.Expressions;

namespace Tailspan.Stages.Predictors;

internal sealed record DeriveOptions
{
    [Description("The stage, or stages, whose series to use.")]
    public required IReadOnlyList<StageRef> Data { get; init; }

    [Description("The new series by name, each a formula such as 'y5 - y1' or 'diff(log(INDPRO), 12)'. A formula has numbers, "
        + "series (those listed before it too), + - * / ^, log, exp, sqrt, abs, and lag, diff, mean and sum with a number of periods. "
        + "Put an odd name in backticks: `S&P 500`.")]
    public required IReadOnlyDictionary<string, string> Columns { get; init; }
}

internal sealed class DeriveStage : SeriesStage<DeriveOptions>
{
    public override string Kind => "derive";

    public override StageHelp Help => new("Makes series from formulas: lags, differences, logarithms, moving averages and arithmetic.");

    protected override void Validate(DeriveOptions options, OptionCheck check)
    {
        foreach (var (name, formula) in options.Columns)
        {
            NewSeries.CheckName(name, $"columns.{name}", check);
            try
            {
                FormulaParser.Parse(formula);
            }
            catch (FormatException error)
            {
                check.Refuse($"columns.{name}", error.Message);
            }
        }
    }

    protected override Frame Compute(DeriveOptions options, StageContext context)
    {
        var frame = context.Series(options.Data);

        // The lag of a series that is released late is known in periods where the series itself is not yet.
        if (NewSeries.Present(frame, context) is { } present)
        {
            frame = frame.Over(frame.First, present);
        }

        var made = new List<Series>();
        foreach (var (name, formula) in options.Columns)
        {
            var known = frame.With([.. made, .. frame.Series]);
            var evaluation = new Evaluation(frame.Length, column => known.Get(column, $"columns.{name}"));
            var values = evaluation.Of(FormulaParser.Parse(formula));
            if (evaluation.Undefined.Count > 0)
            {
                context.Warn(
                    $"'{name}' meets a division by zero, an overflow, "
                    + $"or a root or logarithm that does not exist in {NewSeries.ListPeriods(frame, evaluation.Undefined)}. "
                    + "What depends on those values is missing.");
            }

            made.Add(new Series(name, values) { Horizon = evaluation.Horizon });
        }

        return frame.With(made);
    }
}
