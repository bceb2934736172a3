using Microsoft.FSharp.Core;
using Tailspan.Stats;
using static System.FormattableString;

namespace Tailspan.Stages.Testing;

/// <summary>Runs the tests of the library on a sample, with a workflow's options and in a workflow's words.</summary>
internal static class PredictorTests
{
    /// <summary>The name of the hypothesis that all slopes are zero.</summary>
    public const string Joint = "joint";

    /// <summary>
    /// Two-sided p-values that each slope is zero, by level and then by predictor. NaN where liu-et-al-2023 has no solution.
    /// </summary>
    public static double[][] MarginalPValues(
        TestMethod method, QuantileTestOptions options, Sample sample, double[] taus, long seed, string label, Workers workers)
    {
        if (!CanSelect(method))
        {
            throw new StageException(
                $"{Names.Of(method)} tests the mean, so it cannot select predictors at each quantile. Choose another method.");
        }

        var settings = Settings(options, sample.Predictors, sample.Horizon, seed, label);
        settings.Workers = workers;
        Admit([method], options, settings, sample);
        var results = Require(
            Predictability.test(settings, [InLibrary(method)], taus, Hypotheses.marginal([.. sample.Predictors]), Pairs(sample)), sample);
        return [.. results.Select(result => result.PValue).Chunk(sample.Predictors.Count)];
    }

    /// <summary>Whether the method gives a p-value at each quantile.</summary>
    public static bool CanSelect(TestMethod method) => method != TestMethod.IvxMean;

    public static bool IsReconstructed(TestMethod method) => Reconstruction(method) is not null;

    /// <summary>The text of the label "reconstructed": which part of the method is not its authors' own. Null if none.</summary>
    public static string? Reconstruction(TestMethod method) => method switch
    {
        TestMethod.Lee2016 =>
            "lee-2016 follows the article, but its table of tuning constants is reconstructed from the published p-values.",
        TestMethod.FanLee2019 =>
            "fan-lee-2019 follows the working paper; its intercept, its blocks and Lee's tuning table are reconstructed.",
        TestMethod.CaiChenLiao2023 => "cai-chen-liao-2023 is reconstructed without the article, "
            + "and checked only against the sizes that Liao, Li and Fan report for it.",
        TestMethod.LiuEtAl2023 => "liu-et-al-2023 solves the article's equations with a reconstructed search, "
            + "which may find another root than the authors' code.",
        _ => null,
    };

    /// <summary>
    /// Why a method cannot run on these predictors, with the cure; null if it can. The horizon is null until it is known.
    /// </summary>
    public static string? Refusal(TestMethod method, ITuning tuning, IReadOnlyList<string> predictors, int? horizon)
    {
        var persistent = predictors.Except(tuning.Rivals.Stationary).ToList();
        var overlaps = LagsOf(tuning, horizon ?? 1) > 0;
        return method switch
        {
            TestMethod.FanLee2019 when predictors.Count > 1 =>
                Invariant($"fan-lee-2019 takes one predictor, not {predictors.Count}. Test them in separate stages, or use robust."),
            TestMethod.FanLee2019 when overlaps && tuning.Rivals.BlockLength is null =>
                "fan-lee-2019 has no variance to widen for overlap. Set 'rivals.block_length' well above the horizon, or use robust.",
            TestMethod.LiuEtAl2023 when persistent.Count > 1 =>
                $"liu-et-al-2023 allows one persistent predictor, but {Names.List(persistent)} may all be. "
                + "Name those that are not in 'rivals.stationary', or use robust.",
            TestMethod.IvxMean when overlaps || horizon is not (null or 1) =>
                "ivx-mean predicts one period ahead, without overlap. Use a horizon of 1 and no 'overlap_lags', or choose another method.",
            _ => null,
        };
    }

    /// <summary>Refuses tuning options that name no predictor, or contradict each other.</summary>
    public static void Validate(ITuning tuning, IReadOnlyList<string> predictors, OptionCheck check)
    {
        foreach (var name in tuning.Rivals.Stationary.Except(predictors))
        {
            check.Refuse("rivals.stationary", $"'{name}' is not one of the predictors. {Names.Suggest(name, predictors)}");
        }

        if (tuning.Density is { Value: not null, Estimator: not null })
        {
            check.Refuse("density.value", "a known density needs no estimator. Remove 'value' or 'estimator'.");
        }

        if (tuning is { Overlap: false, OverlapLags: > 0 })
        {
            check.Refuse("overlap_lags", "'overlap' is false, so these lags would be ignored. Remove one of the two options.");
        }
    }

    /// <summary>Stops, before any work, a method that cannot run on this sample.</summary>
    public static void Admit(IReadOnlyList<TestMethod> methods, ITuning tuning, TestSettings settings, Sample sample)
    {
        if (methods.Select(method => Refusal(method, tuning, sample.Predictors, sample.Horizon))
            .FirstOrDefault(text => text is not null) is { } refusal)
        {
            throw new StageException(refusal, "methods");
        }

        if (Shortage(methods, settings, sample.Predictors.Count, sample.Count) is { } shortage)
        {
            throw new StageException($"cannot test {Cite(sample)}: {shortage}", "targets");
        }
    }

    /// <summary>Says how many rows the methods need, if that is more than there are.</summary>
    public static string? Shortage(IEnumerable<TestMethod> methods, TestSettings settings, int predictors, int rows)
    {
        var (method, needed) = methods.Select(method => (method, Rows: Predictability.rowsNeeded(settings, InLibrary(method), predictors)))
            .MaxBy(need => need.Rows);
        var cure = needed == 2 * (predictors + 1 + settings.DensityRegressors)
            ? "Use more periods, or fewer 'density.regressors'."
            : "Use more periods.";
        return rows < needed
            ? Invariant($"there are {rows} rows, and {Names.Of(method)} needs at least {needed} with these predictors and settings. {cure}")
            : null;
    }

    public static TestSettings Settings(ITuning tuning, IReadOnlyList<string> predictors, int horizon, long seed, string label) => new()
    {
        Standardize = tuning.Standardize,
        InstrumentC = tuning.Instrument.C,
        Delta = tuning.Instrument.Delta,
        Split = tuning.Instrument.Split,
        EnhancementLevel = tuning.Instrument.EnhancementLevel,
        Density = tuning.Density switch
        {
            { Value: { } known } => DensityEstimator.NewKnown(known),
            { Estimator: DensityKind.Simulated } => DensityEstimator.Simulated,
            { Estimator: DensityKind.Kernel } => DensityEstimator.Kernel,
            _ => DensityEstimator.MethodsOwn,
        },
        DensityDraws = tuning.Density.Draws,
        DensityRegressors = tuning.Density.Regressors,
        OverlapLags = LagsOf(tuning, horizon),
        LeeC = tuning.Rivals.LeeC,
        BootstrapDraws = tuning.Rivals.BootstrapDraws,
        BlockLength = tuning.Rivals.BlockLength,
        PersistentPredictor = Math.Max(0, predictors.ToList().FindIndex(name => !tuning.Rivals.Stationary.Contains(name))),
        MeanLags = tuning.Rivals.MeanLags,
        Seed = seed,
        Label = label,
    };

    public static PredictabilityMethod InLibrary(TestMethod method) => method switch
    {
        TestMethod.Robust => PredictabilityMethod.Robust,
        TestMethod.SplitIv => PredictabilityMethod.SplitIv,
        TestMethod.Conventional => PredictabilityMethod.Conventional,
        TestMethod.TwoStepIvx => PredictabilityMethod.TwoStepIvx,
        TestMethod.Lee2016 => PredictabilityMethod.Lee2016,
        TestMethod.FanLee2019 => PredictabilityMethod.FanLee2019,
        TestMethod.CaiChenLiao2023 => PredictabilityMethod.CaiChenLiao2023,
        TestMethod.LiuEtAl2023 => PredictabilityMethod.LiuEtAl2023,
        _ => PredictabilityMethod.IvxMean,
    };

    public static PredictiveSample Pairs(Sample sample) =>
        new(sample.Response, sample.Columns) { Periods = [.. sample.Periods.Select(period => period - sample.Periods[0])] };

    /// <summary>A result of the library, or its error in the user's terms.</summary>
    public static T Require<T>(FSharpResult<T, TestError> result, Sample sample) =>
        result.IsOk ? result.ResultValue : throw Failure(result.ErrorValue, sample);

    private static StageException Failure(TestError error, Sample sample) => error switch
    {
        TestError.Fit fit => sample.Failure(fit.error, sample.Predictors, sample.Periods[0], sample.Periods[^1]),
        TestError.NoInstrument none => new StageException(
            $"cannot test {Cite(sample)}: no instrument can be built for '{sample.Predictors[none.predictor % sample.Predictors.Count]}'.\n"
            + "It hardly varies in a part of those periods, or it moves with the other predictors. Remove it, or change the sample.",
            "predictors"),
        TestError.NoDensity none => new StageException(
            $"cannot test {Cite(sample)}: its errors have no "
            + $"density{(double.IsNaN(none.tau) ? "" : Invariant($" at quantile {none.tau}"))}.\n"
            + "The predictors fit it exactly, or many of its values are equal. The tests need a continuous target: check the columns, "
            + "or leave that quantile out.",
            "targets"),
        _ => new StageException($"cannot test {Cite(sample)}: there are too few rows. Use more periods.", "targets"),
    };

    private static int LagsOf(ITuning tuning, int horizon) => tuning.Overlap ? tuning.OverlapLags ?? Math.Max(0, horizon - 1) : 0;

    private static string Cite(Sample sample) => $"'{sample.Target}' from {sample.Periods[0]} to {sample.Periods[^1]}";
}
