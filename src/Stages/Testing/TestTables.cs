namespace Tailspan.Stages.Testing;

internal static class TestTables
{
    public static Table Tests(QuantileTestOptions options, IReadOnlyList<TargetTests> targets)
    {
        var rows =
            from method in options.Methods
            let name = Names.Of(method)
            from target in targets
            from level in target.Results[method]
            from result in level
            select (Method: name, IsReconstructed: PredictorTests.IsReconstructed(method), target.Sample, Result: result);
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
            .Number("rows", row => row.Sample.Count)
            .Text("reconstructed", row => row.IsReconstructed ? "true" : "false")
            .Build();
    }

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
