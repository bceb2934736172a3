using Tailspan.Stages.Testing;
using Tailspan.Stats;
using static System.FormattableString;

namespace Tailspan.Stages.Simulation;

/// <summary>Checks a design's options, and turns them into the processes to simulate.</summary>
internal static class Designs
{
    private const int DefaultRows = 750;

    public static IReadOnlyList<string> PredictorsOf(DesignOptions design) => design.FitTo?.Predictors
        ?? [.. Enumerable.Range(1, design.Predictors ?? Lists(design).Max(list => list.Values?.Count ?? 1))
            .Select(number => Invariant($"x{number}"))];

    public static void Validate(string name, SimulateOptions options, OptionCheck check)
    {
        var design = options.Designs[name];
        var predictors = PredictorsOf(design);
        foreach (var (option, message) in Problems(design, predictors.Count))
        {
            check.Refuse($"designs.{name}.{option}", message);
        }

        var tuning = TuningOf(options, design);
        var horizon = design.FitTo is null ? design.Horizon ?? 1 : design.FitTo.Horizon;
        var refusals = options.Methods.Select(method => PredictorTests.Refusal(method, tuning, predictors, horizon));
        foreach (var refusal in refusals.OfType<string>())
        {
            check.Refuse($"designs.{name}", refusal);
        }

        var settings = PredictorTests.Settings(tuning, predictors, horizon ?? 1, 0, name);
        if (design.FitTo is null
            && PredictorTests.Shortage(options.Methods, settings, predictors.Count, design.Rows ?? DefaultRows) is { } shortage)
        {
            check.Refuse($"designs.{name}.rows", shortage);
        }
    }

    /// <summary>The design itself or, if it is fitted to data, one for each target.</summary>
    public static IEnumerable<Scenario> Resolve(string name, SimulateOptions options, StageContext context)
    {
        var design = options.Designs[name];
        if (design.FitTo is not { } data)
        {
            return [new Scenario(name, PredictorsOf(design), Stated(design), TuningOf(options, design))];
        }

        try
        {
            var frame = context.Series(data.Data);
            return
            [
                .. from target in data.Targets
                   let own = data.Targets.Count == 1 ? name : $"{name}/{target}"
                   select Fitted(own, Sample.Of(frame, target, data, context), design, options, context),
            ];
        }
        catch (StageException failure) when (failure.Option != "methods")
        {
            throw new StageException(failure.Message, $"designs.{name}.fit_to.{failure.Option}");
        }
    }

    private static IEnumerable<(string Option, string Message)> Problems(DesignOptions design, int predictors)
    {
        foreach (var (option, values) in Lists(design).Where(list => list.Values?.Count is > 1 and var count && count < predictors))
        {
            yield return (option,
                Invariant($"there are {values!.Count} values for {predictors} predictors. Give one for each, or a single one for all."));
        }

        (string Option, object? Value)[] fitted =
            [("predictors", design.Predictors), ("rho", design.Rho), ("c", design.C), ("gamma", design.Gamma), ("horizon", design.Horizon)];
        foreach (var (option, _) in fitted.Where(pair => pair.Value is not null && design.FitTo is not null))
        {
            yield return (option, $"'fit_to' sets '{option}' from the data. Remove one of the two.");
        }

        var rows = design.Rows ?? DefaultRows;
        var (arch, garch) = Volatility(design);
        (bool IsWrong, string Option, string Message)[] rules =
        [
            (design is { Rho: not null, C: not null }, "c", "'rho' and 'c' both set the roots. Remove one of the two."),
            (design.C?.Any(c => c < -2 * rows) == true, "c", "that puts a root below -1. Choose a 'c' above -2 times the rows."),
            (Roots(design, rows).Any(root => root > 1 && Math.Pow(root, rows) > 1e6), design.C is null ? "rho" : "c",
                "that predictor would grow more than a millionfold. Choose a root nearer to 1."),
            (design is { Degrees: not null, Errors: null or ErrorKind.Normal }, "degrees",
                "normal errors have no degrees of freedom. Set 'errors: student-t'."),
            (design is { Arch: not null, Errors: not (ErrorKind.Arch or ErrorKind.Garch) }, "arch",
                "this needs 'errors: arch' or 'errors: garch'."),
            (design is { Garch: not null, Errors: not ErrorKind.Garch }, "garch", "this needs 'errors: garch'."),
            (arch + garch >= 1, "errors",
                Invariant($"'arch' is {arch} and 'garch' is {garch}, so the variance would be infinite. Make their sum less than 1.")),
            (design.FitTo?.Horizon == 0, "fit_to.horizon",
                "a simulation needs predictors that come before the target. Use a horizon of 1 or more."),
        ];
        foreach (var (_, option, message) in rules.Where(rule => rule.IsWrong))
        {
            yield return (option, message);
        }
    }

    private static SimulationDesign Stated(DesignOptions design)
    {
        var (rows, count) = (design.Rows ?? DefaultRows, PredictorsOf(design).Count);
        var (roots, loadings) = (ForEach(Roots(design, rows), count), ForEach(design.Gamma ?? [-3], count));
        return Adjust(new SimulationDesign(rows, roots, loadings) { Horizon = design.Horizon ?? 1 }, design);
    }

    private static Scenario Fitted(string name, Sample sample, DesignOptions design, SimulateOptions options, StageContext context)
    {
        var tuning = TuningOf(options, design);
        var settings = PredictorTests.Settings(tuning, sample.Predictors, sample.Horizon, context.Seed, name);
        PredictorTests.Admit(options.Methods, tuning, settings, sample);
        var pairs = PredictorTests.Pairs(sample);
        var process = PredictorTests.Require(MonteCarlo.fitDesign(sample.Horizon, pairs), sample).WithRows(design.Rows ?? sample.Count);
        if (PredictorTests.Shortage(options.Methods, settings, sample.Predictors.Count, process.Rows) is { } shortage)
        {
            throw new StageException($"design '{name}' cannot be tested: {shortage}", "methods");
        }

        settings.OverlapLags = sample.Horizon - 1;
        if (PredictorTests.Require(Predictability.diagnose(settings, [0.5], pairs), sample) is [{ IsSeriallyCorrelated: true } hits])
        {
            context.Warn(
                Invariant($"The hits of '{sample.Target}' have autocorrelation {hits.AutocorrelationBeyondOverlap:F2} at lag ")
                + Invariant($"{sample.Horizon}, which design '{name}' lacks. ")
                + "On the real sample the tests will reject more often than they do here.");
        }

        return new Scenario(name, sample.Predictors, Adjust(process, design), tuning);
    }

    private static SimulationDesign Adjust(SimulationDesign process, DesignOptions design)
    {
        (process.Arch, process.Garch) = Volatility(design);
        process.StudentDegrees = design.Errors switch
        {
            null => process.StudentDegrees,
            ErrorKind.StudentT => design.Degrees ?? 5,
            _ => design.Degrees,
        };
        process.BetaWeights =
            [.. process.BetaWeights.Zip(ForEach(design.BetaWeights ?? [1], process.Rho.Length), (unit, weight) => unit * weight)];
        return process;
    }

    private static (double Arch, double Garch) Volatility(DesignOptions design) => design.Errors switch
    {
        ErrorKind.Arch => (design.Arch ?? 0.5, 0),
        ErrorKind.Garch => (design.Arch ?? 0.1, design.Garch ?? 0.85),
        _ => (0, 0),
    };

    private static IReadOnlyList<double> Roots(DesignOptions design, int rows) =>
        design.Rho ?? [.. (design.C ?? [0]).Select(c => 1 + (c / rows))];

    private static double[] ForEach(IReadOnlyList<double> values, int count) =>
        [.. values.Count == 1 ? Enumerable.Repeat(values[0], count) : values.Take(count)];

    private static (string Option, IReadOnlyList<double>? Values)[] Lists(DesignOptions design) =>
        [("rho", design.Rho), ("c", design.C), ("gamma", design.Gamma), ("beta_weights", design.BetaWeights)];

    private static ScenarioTuning TuningOf(SimulateOptions options, DesignOptions design) => new(
        options.Standardize, options.Density, options.Instrument, design.Overlap ?? options.Overlap, options.OverlapLags, options.Rivals);
}
