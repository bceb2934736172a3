using Tailspan.Stats;

namespace Tailspan.Stages.Testing;

internal sealed class QuantileTestStage : Stage<QuantileTestOptions>
{
    public override string Kind => "quantile-test";

    public override StageHelp Help => new(
        "Tests whether each predictor, all of them together, and any named restriction matter at each quantile of each target.",
        ("tests", "method, target, tau, hypothesis, estimate, std_error, statistic, df, p_value, t_statistic, p_less, p_greater, density, "
            + "p_adjusted (Holm, over all quantiles and predictors), p_fdr (Benjamini-Hochberg), rows, reconstructed."),
        ("combined", "method, target, hypothesis, region (all, left, center, right), p_value (Simes: "
            + "the hypothesis holds at every quantile there), quantiles, reconstructed."),
        ("diagnostics", "target, tau, rows, hits (rows below the fitted quantile), hit_autocorrelation (at lag 1), overlap_lags, "
            + "hit_autocorrelation_beyond_overlap (at the next lag, where it should be zero)."));

    protected override void Validate(QuantileTestOptions options, OptionCheck check)
    {
        PredictorTests.Validate(options, options.Predictors, check);
        foreach (var (index, method) in options.Methods.Index())
        {
            if (PredictorTests.Refusal(method, options, options.Predictors, options.Horizon) is { } refusal)
            {
                check.Refuse(FormattableString.Invariant($"methods.{index}"), refusal);
            }
        }

        if (options.Predictors.Contains(PredictorTests.Joint))
        {
            check.Refuse("predictors", $"'{PredictorTests.Joint}' names the test of all predictors together. Rename the column.");
        }

        foreach (var (name, equations) in options.Restrictions)
        {
            if (name == PredictorTests.Joint || options.Predictors.Contains(name))
            {
                check.Refuse($"restrictions.{name}", $"'{name}' already names a hypothesis. Give the restriction another name.");
            }

            try
            {
                Restriction.Parse(name, equations, options.Predictors);
            }
            catch (FormatException problem)
            {
                check.Refuse($"restrictions.{name}", problem.Message);
            }
        }
    }

    protected override void Run(QuantileTestOptions options, StageContext context)
    {
        var frame = context.Series(options.Data);
        var admitted = options.Targets.Select(target => Admit(options, Sample.Of(frame, target, options, context), context)).ToList();
        var targets = admitted.Select(target => Test(options, frame, target.Sample, target.Settings)).ToList();
        context.Write("tests", TestTables.Tests(options, targets));
        context.Write("combined", TestTables.Combined(options, targets));
        context.Write("diagnostics", TestTables.Diagnostics(targets));
        TestFindings.Note(options, targets, context);
        TestWarnings.Raise(options, targets, context);
    }

    private static (Sample Sample, TestSettings Settings) Admit(QuantileTestOptions options, Sample sample, StageContext context)
    {
        var settings = PredictorTests.Settings(options, sample.Predictors, sample.Horizon, context.Seed, $"{context.Name}/{sample.Target}");
        settings.Workers = context.Workers;
        settings.StartProgress = (what, steps) => context.Services.StartProgress($"{sample.Target} {what}", steps);
        PredictorTests.Admit(options.Methods, options, settings, sample);
        return (sample, settings);
    }

    private static TargetTests Test(QuantileTestOptions options, Frame frame, Sample sample, TestSettings settings)
    {
        Hypothesis[] hypotheses =
        [
            .. Hypotheses.marginal([.. options.Predictors]),
            Hypotheses.joint(options.Predictors.Count),
            .. options.Restrictions.Select(restriction => Restriction.Parse(restriction.Key, restriction.Value, options.Predictors)),
        ];
        var pairs = PredictorTests.Pairs(sample);
        pairs.Next =
            [.. options.Predictors.Select(name => frame.At(frame.Get(name, "predictors"), sample.Periods[^1] + (1 - sample.Horizon)))];

        var taus = options.Quantiles.Values;
        var results = PredictorTests.Require(
            Predictability.test(settings, [.. options.Methods.Select(PredictorTests.InLibrary)], taus, hypotheses, pairs), sample)
            .ToLookup(result => result.Method);
        return new TargetTests(
            sample,
            settings,
            options.Methods.ToDictionary(
                method => method, method => results[PredictorTests.InLibrary(method)].Chunk(hypotheses.Length).ToArray()),
            PredictorTests.Require(Predictability.diagnose(settings, taus, pairs), sample));
    }
}
