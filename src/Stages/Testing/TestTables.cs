using Tailspan.Stats;

namespace Tailspan.Stages.Testing;

internal static class TestTables
{
    public static Table Tests(QuantileTestOptions options, IReadOnlyList<TargetTests> targets)
    {
        var rows =
            from method in options.Methods
            let name = Names.Of(method)
            from target in targets
            let levels = target.Results[method]
            let holm = ManyTests.Adjust(levels, options.Predictors.Count, MultipleTests.holm)
            let discovery = ManyTests.Adjust(levels, options.Predictors.Count, MultipleTests.falseDiscovery)
            from level in levels.Zip(holm, discovery)
            from test in level.First.Zip(level.Second, level.Third)
            select (Method: name, Mark: Mark(method), target.Sample, Result: test.First, Holm: test.Second, Discovery: test.Third);
        return Table.Of(rows)
            .Text("method", row => row.Method)
            .Text("target", row => row.Sample.Target)
            .Number("tau", row => row.Result.Tau)
            .Text("hypothesis", row => row.Result.Hypothesis)
            .Number("estimate", row => row.Result.Estimate)
            .Number("std_error", row => row.Result.StandardError)
            .Number("statistic", row => row.Result.Statistic)
            .Number("df", row => row.Result.Degrees)
            .Number("p_value", row => row.Result.PValue)
            .Number("t_statistic", row => row.Result.TStatistic)
            .Number("p_less", row => row.Result.PLess)
            .Number("p_greater", row => row.Result.PGreater)
            .Number("density", row => row.Result.Density)
            .Number("p_adjusted", row => row.Holm)
            .Number("p_fdr", row => row.Discovery)
            .Number("rows", row => row.Sample.Count)
            .Text("reconstructed", row => row.Mark)
            .Build();
    }

    public static Table Combined(QuantileTestOptions options, IReadOnlyList<TargetTests> targets)
    {
        var rows =
            from method in options.Methods.Where(PredictorTests.CanSelect)
            from target in targets
            from combined in ManyTests.Combine(target.Results[method], options)
            select (Method: method, target.Sample.Target, Combined: combined);
        return Table.Of(rows)
            .Text("method", row => Names.Of(row.Method))
            .Text("target", row => row.Target)
            .Text("hypothesis", row => row.Combined.Hypothesis)
            .Text("region", row => row.Combined.Region)
            .Number("p_value", row => row.Combined.PValue)
            .Number("quantiles", row => row.Combined.Levels)
            .Text("reconstructed", row => Mark(row.Method))
            .Build();
    }

    /// <summary>A method's cell in a column 'reconstructed'.</summary>
    public static string Mark(TestMethod method) => PredictorTests.IsReconstructed(method) ? "true" : "false";

    public static Table Diagnostics(IReadOnlyList<TargetTests> targets) =>
        Table.Of(targets.SelectMany(target => target.Hits.Select(hit => (Target: target, Hit: hit))))
            .Text("target", row => row.Target.Sample.Target)
            .Number("tau", row => row.Hit.Tau)
            .Number("rows", row => row.Target.Sample.Count)
            .Number("hits", row => row.Hit.Hits)
            .Number("hit_autocorrelation", row => row.Hit.Autocorrelation)
            .Number("overlap_lags", row => row.Target.Settings.OverlapLags)
            .Number("hit_autocorrelation_beyond_overlap", row => row.Hit.AutocorrelationBeyondOverlap)
            .Build();
}
