namespace Tailspan.Host.Tests.Studies;

public class ShippedWorkflowTests
{
    private const string Macro = "macro_file=fred-md_2026-04.csv";

    [Fact]
    public void The_demo_finds_what_its_generator_put_in()
    {
        using var run = new StudyRun("demo");
        var tests = run.RobustTests();
        Assert.Contains("synthetic", run.Said, StringComparison.Ordinal);
        foreach (var years in Enumerable.Range(2, 4))
        {
            IEnumerable<CsvRow> Of(string predictor) => tests[($"rx{years}", predictor)];
            Assert.Equal(99, Of("cp").Count(row => row.Number("p_value") < 0.01));
            Assert.All(Of("ti").Where(row => row.Number("tau") is <= 0.2 or >= 0.8), row => Assert.InRange(row.Number("p_value"), 0, 0.01));
            Assert.All(["ln1", "ln2", "tdh"], idle => Assert.InRange(Of(idle).Count(row => row.Number("p_value") < 0.01), 0, 5));

            // Origin: the generator's shock to rx(n) is 0.7 (n - 1) ti times a standard normal, whose quantiles these are.
            foreach (var (tau, normal) in new[] { (0.1, -1.2816), (0.5, 0), (0.9, 1.2816) })
            {
                var row = Of("ti").Single(row => row.Number("tau") == tau);
                Assert.Equal(0.7 * (years - 1) * normal, row.Number("estimate"), 3 * row.Number("std_error"));
            }
        }
    }

    [Fact]
    public void The_own_data_workflow_runs_as_shipped_and_finds_what_its_generator_put_in()
    {
        using var run = new StudyRun("own-data");
        var tests = run.RobustTests();
        double[] Significant(string predictor) =>
            [.. tests[("y", predictor)].Where(row => row.Number("p_value") < 0.01).Select(row => row.Number("tau"))];

        Assert.Equal(19, Significant("x1").Length);
        Assert.Equal([0.05, 0.95], Significant("x2").Intersect([0.05, 0.5, 0.95]));
        Assert.Empty(Significant("x3"));
        Assert.Equal(("2023-01", "real-time"), run.Table("tail-risk/indicators").Select(row => (row["period"], row["timing"])).Last());
    }

    [Fact]
    public void One_setting_changes_the_returns_the_end_or_the_predictors_of_the_whole_study()
    {
        string[] settings =
        [
            "returns=annual", "end=2019-12", "targets=[rx5]", "stages.test.density.draws=5",
            "stages.own.columns.growth=diff(log(SYNTH01), 12)", "predictors=[cp, ln1, ln2, tdh, ti, growth]",
        ];
        using var run = new StudyRun("demo", [.. settings.SelectMany(setting => new[] { "--set", setting })]);

        Assert.Equal("2019-12", run.Table("describe/frame")[^1]["period"]);
        Assert.Contains(run.Table("describe/correlations"), row => (row["predictor"], row["lag"]) == ("growth", "12"));
        Assert.Equal(("2019-12", "2020-12"), run.Table("tail-risk/indicators").Select(row => (row["origin"], row["period"])).Last());
        Assert.Equal("336", run.Table("score/scores")[^1]["periods"]);
    }

    [SkippableFact]
    public void The_paper_gives_the_same_files_on_one_thread_and_two()
    {
        string[] settings = [Macro, "stages.test.density.draws=6"];
        using var one = StudyRun.OnRealData("paper", settings, "--threads", "1");
        using var two = StudyRun.OnRealData("paper", settings, "--threads", "2");

        var files = Directory.GetFiles(one.Out, "*.csv", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(one.Out, path)).ToList();
        Assert.Contains(Path.Combine("forecast", "forecasts.csv"), files);
        Assert.All(files, file => Assert.True(
            File.ReadAllBytes(Path.Combine(one.Out, file)).AsSpan().SequenceEqual(File.ReadAllBytes(Path.Combine(two.Out, file))),
            $"{file} differs."));
    }

    // The yields end on 3 October 2025, so September is the last whole month.
    [SkippableTheory]
    [InlineData("paper", "2025-10")]
    [InlineData("monthly", "2025-10")]
    [InlineData("annual", "2026-09")]
    public void The_nightly_workflow_forecasts_the_period_not_yet_seen(string returns, string period)
    {
        using var run = StudyRun.OnRealData(
            "nightly", [Macro, $"returns={returns}", "first_forecast=2025-08", "targets=[rx5]", "stages.test.density.draws=5"]);
        var newest = run.Table("forecast/forecasts")[^1];
        Assert.Equal(("2025-09", period, "", "real-time"), (newest["origin"], newest["period"], newest["actual"], newest["timing"]));
        Assert.DoesNotContain("look-ahead", run.Said, StringComparison.Ordinal);
    }
}
