using Tailspan.Stats;
using static System.FormattableString;

namespace Tailspan.Stages.Testing;

/// <summary>Says where a sample strains the assumptions of the tests.</summary>
internal static class TestWarnings
{
    /// <summary>A variance inflation of 100 is a multiple correlation of 0.995 with the other predictors.</summary>
    private const double LargestInflation = 100;

    public static void Collinearity(Sample sample, StageContext context)
    {
        var inflation = Predictability.varianceInflation(sample.Columns);
        var involved = sample.Predictors.Where((_, index) => inflation[index] > LargestInflation).Select(name => $"'{name}'").ToList();
        if (involved.Count > 0)
        {
            context.Warn(
                Invariant($"Nearly collinear: {Names.List(involved)} (variance inflation up to {inflation.Max():G3}). ")
                + "Their separate slopes and tests say little. Remove one, or test them together.");
        }
    }

    public static void Raise(QuantileTestOptions options, IReadOnlyList<TargetTests> targets, StageContext context)
    {
        foreach (var target in targets)
        {
            Collinearity(target.Sample, context);
            Ties(target.Sample, context);
            Overlap(target, context);
            if (options.Methods.Any(PredictorTests.CanSelect))
            {
                ThinTails(options, target, context);
            }
        }

        if (options.Methods.Any(PredictorTests.CanSelect))
        {
            SerialHits(targets, context);
        }

        if (options.Methods.Contains(TestMethod.Lee2016) && options.Predictors.Count > 1)
        {
            context.Warn("The theory of lee-2016 covers only the joint hypothesis. "
                + "Its tests of single slopes and of restrictions have none behind them.");
        }

        foreach (var target in targets)
        {
            Unsolved(options, target, context);
        }
    }

    private static void ThinTails(QuantileTestOptions options, TargetTests target, StageContext context)
    {
        var (taus, rows) = (options.Quantiles.Values, target.Sample.Count);
        var needed = Predictability.tailRowsNeeded(target.Settings, options.Predictors.Count);
        bool IsThin(int level) => rows * Math.Min(taus[level], 1 - taus[level]) < needed - 1e-9;
        if (Enumerable.Range(0, taus.Length).Any(IsThin))
        {
            var cure = options.Density is { Value: null, Regressors: > 10 } ? "Lower 'density.regressors' to 10, or use" : "Use";
            bool IsDiscounted(int level) =>
                target.Results.Values.Any(levels => levels.ElementAtOrDefault(level)?[0] is { PValueToCombine: 1, PValue: < 1 });
            var discounted = Enumerable.Range(0, taus.Length).Any(IsDiscounted)
                ? $" Adjusted and combined p-values take no evidence from {QuantileRanges.Describe(taus, IsDiscounted)}."
                : "";
            context.Warn(
                Invariant($"Thin tails: at {QuantileRanges.Describe(taus, IsThin)}, ")
                + Invariant($"fewer than {needed} of the {rows} rows lie beyond the quantile, ")
                + $"so the tests may reject too often there. {cure} more periods or less extreme quantiles.{discounted}");
        }
    }

    private static void SerialHits(IReadOnlyList<TargetTests> targets, StageContext context)
    {
        // One level near the middle is judged, since some of many levels would pass any bound by chance.
        var doubted = targets
            .Select(target => (target, Middle: target.Hits.MinBy(hit => Math.Abs(hit.Tau - 0.5))!))
            .Where(pair => pair.Middle.IsSeriallyCorrelated)
            .Select(pair => Invariant($"'{pair.target.Sample.Target}' {pair.Middle.AutocorrelationBeyondOverlap:F2} at lag ")
                + Invariant($"{pair.target.Settings.OverlapLags + 1}"))
            .ToList();
        if (doubted.Count > 0)
        {
            context.Warn(
                Invariant($"Hits are serially correlated at quantile {targets[0].Hits.MinBy(hit => Math.Abs(hit.Tau - 0.5))!.Tau} ")
                + Invariant($"({Names.List(doubted)}). ")
                + "The tests assume not, so their p-values are too small. Add the target's own lag as a predictor, or set 'overlap_lags'.");
        }
    }

    private static void Overlap(TargetTests target, StageContext context)
    {
        var (sample, lags) = (target.Sample, target.Settings.OverlapLags);
        if (lags == 0 && sample.Horizon > 1)
        {
            context.Warn(Invariant($"The horizon is {sample.Horizon} but the overlap variance is off. If the targets overlap, ")
                + "the tests reject far too often.");
        }
        else if (lags > 0 && sample.Count < 20 * (lags + 1))
        {
            context.Warn(Invariant($"{sample.Count} rows hold only {sample.Count / (lags + 1)} spans of {lags + 1} periods. ")
                + "The overlap variance is unreliable with fewer than 20.");
        }
    }

    private static void Ties(Sample sample, StageContext context)
    {
        var (value, count) = sample.Response.CountBy(value => value).MaxBy(group => group.Value);
        if (count >= Math.Max(5, sample.Count / 20))
        {
            context.Warn(Invariant($"'{sample.Target}' equals {value} in {count} of {sample.Count} rows. ")
                + "The tests assume a continuous target, and mislead at quantiles near a repeated value.");
        }
    }

    private static void Unsolved(QuantileTestOptions options, TargetTests target, StageContext context)
    {
        if (!target.Results.TryGetValue(TestMethod.LiuEtAl2023, out var levels)
            || levels.All(level => level[0] is { FailedDraws: 0, PValue: >= 0 }))
        {
            return;
        }

        var taus = options.Quantiles.Values;
        bool IsEmpty(int level) => double.IsNaN(levels[level][0].PValue);
        context.Warn(
            Invariant($"liu-et-al-2023 found no solution for '{target.Sample.Target}' in {levels.Sum(level => level[0].FailedDraws)} ")
            + Invariant($"of {(long)taus.Length * options.Rivals.BootstrapDraws} bootstrap draws, which are left out.")
            + (Enumerable.Range(0, taus.Length).Any(IsEmpty) ? $" It has no result at {QuantileRanges.Describe(taus, IsEmpty)}." : ""));
    }
}
