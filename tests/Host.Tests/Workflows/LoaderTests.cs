using System.Text;
using Tailspan.Host.Workflows;
using Tailspan.Stages;

namespace Tailspan.Host.Tests.Workflows;

public sealed class LoaderTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Every_problem_is_reported_at_once_with_its_place_and_the_nearest_name()
    {
        var message = Refusal(
            """
            sed: 1
            stages:
              data:
                uses: raed
              test:
                uses: quantile-test
                data: dta
                targets: [y]
                predictors: [x]
                weights: 1
                horizon: soon
                horizon: 2
                methods: [robsut]
              a: {uses: derive, data: b, columns: {p: q}}
              b: {uses: derive, data: a, columns: {q: p}}
            """);

        Assert.Contains("w.yaml:1:1: the workflow: there is no option 'sed'. Did you mean 'seed'?", message);
        Assert.Contains("w.yaml:4:11: stage 'data': there is no kind of stage 'raed'. Did you mean 'read'?", message);
        Assert.Contains("w.yaml:7:11: stage 'test': 'data' names 'dta', but there is no such stage. Did you mean 'data'?", message);
        Assert.Contains("w.yaml:10:5: stage 'test': there is no option 'weights'. The nearest is '", message);
        Assert.Contains("w.yaml:11:14: stage 'test': 'horizon' needs a whole number", message);
        Assert.Contains("w.yaml:12:5: 'horizon' is given twice, first on line 11.", message);
        Assert.Contains("w.yaml:13:15: stage 'test': 'methods.0' cannot be 'robsut'. Did you mean 'robust'?", message);
        Assert.Contains("w.yaml:15:27: stage 'b': stages wait for each other in a cycle: a -> b -> a.", message);
    }

    [Theory]
    [InlineData("file:")]
    [InlineData("file: ~")]
    [InlineData("file: null")]
    public void An_option_with_nothing_after_it_lacks_a_value(string line) =>
        Assert.Contains(
            "w.yaml:4:5: stage 'data': 'file' lacks a value",
            Refusal(Desk.Workflow[Desk.Workflow.IndexOf("stages:", StringComparison.Ordinal)..].Replace("file: returns.csv", line)));

    [Fact]
    public void Text_stays_as_typed_whatever_yaml_would_make_of_it()
    {
        var json = Load(
            Desk.Workflow.Replace("returns.csv", "\"null\"").Replace("[x1, x2]", "[NO, on, 010]\n    start: 2021-02-01")
                + "tags: 1.10").ToJson();

        Assert.Equal("null", (string?)json["stages"]!["data"]!["file"]);
        Assert.Equal("""["NO","on","010"]""", json["stages"]!["test"]!["predictors"]!.ToJsonString());
        Assert.Equal("2021-02-01", (string?)json["stages"]!["test"]!["start"]);
        Assert.Equal("1.10", (string?)json["tags"]![0]);
    }

    [Fact]
    public void A_range_of_quantiles_has_clean_values()
    {
        var levels = Option(Load(Desk.Workflow.Replace("[0.25, 0.5]", "{from: 0.01, to: 0.99, step: 0.01}")), "quantiles");

        Assert.Equal($"[{string.Join(',', Enumerable.Range(1, 99).Select(percent => $"0.{percent:00}".TrimEnd('0')))}]", levels);
    }

    [Theory]
    [InlineData("quantiles=[5%, .5, 9e-1]", "quantiles", "[0.05,0.5,0.9]")]
    [InlineData("quantiles=0.5", "quantiles", "[0.5]")]
    [InlineData("horizon=1_2", "horizon", "12")]
    [InlineData("horizon=12.0", "horizon", "12")]
    [InlineData("horizon=012", "horizon", "12")]
    [InlineData("standardize=No", "standardize", "false")]
    [InlineData("methods=Split_IV", "methods", "[\"split-iv\"]")]
    [InlineData("start=1990M1", "start", "\"1990-01\"")]
    [InlineData("start=199001", "start", "\"1990-01\"")]
    [InlineData("start=Jan 1990", "start", "\"1990-01\"")]
    [InlineData("start=2-Jan-1990", "start", "\"1990-01-02\"")]
    [InlineData("start=1990/1", "start", "\"1990-01\"")]
    [InlineData("start=1990-q2", "start", "\"1990Q2\"")]
    public void Other_spellings_are_understood(string setting, string option, string expected) =>
        Assert.Equal(expected, Option(Load(Desk.Workflow, $"stages.test.{setting}"), option));

    [Theory]
    [InlineData("stages.test.level=0,05", "Write decimals with a point")]
    [InlineData("stages.test.quantiles=[0,1, 0,5]", "must be above 0 and below 1")]
    [InlineData("stages.test.start=01/02/1990", "Write the year first")]
    [InlineData("stages.tset.horizon=2", "no stage 'tset'. Did you mean 'test'?")]
    [InlineData("stages.fti=~", "no stage 'fti'. Did you mean 'fit'?")]
    [InlineData("stages.test.densty=~", "no option 'densty'. Did you mean 'density'?")]
    [InlineData("drws=5", "no param 'drws'. Did you mean 'draws'?")]
    [InlineData("draws=many", "--set draws=many: stage 'test': 'density.draws' needs a whole number")]
    [InlineData("draws", "write KEY=VALUE")]
    [InlineData("schedule=daily", "no cron schedule")]
    [InlineData("schedule={cron: '0 6 * * *', time_zone: Europe/Pari}", "no time zone 'Europe/Pari'")]
    public void A_setting_that_cannot_be_taken_says_what_to_change(string setting, string cure) =>
        Assert.Contains(cure, Refusal(Desk.Workflow, setting));

    [Fact]
    public void A_workflow_extends_another_whose_paths_stay_relative_to_it()
    {
        folder.Write("base/study.yaml", Desk.Workflow);
        var workflow = Load(
            "extends: base/study.yaml\nparams: {draws: 7}\nstages:\n  fit: ~\n  test: {density: {regressors: 3}, predictors: x2}");

        Assert.Equal("w", workflow.Name);
        Assert.Equal(["data", "test"], workflow.Stages.Select(stage => stage.Name));
        Assert.Equal("""{"draws":7,"regressors":3}""", Option(workflow, "density"));
        Assert.Equal("""["x2"]""", Option(workflow, "predictors"));
        Assert.Equal(folder.PathOf("base"), workflow.Stages[0].PlaceOf("file").Folder);
    }

    [Fact]
    public void Anchors_and_merge_keys_work() => Assert.Equal(
        Load(Desk.Workflow).ToJson().ToJsonString(),
        Load(
            "x-shared: &shared {data: data, targets: [y], quantiles: [0.9]}\n"
                + Desk.Workflow.Replace("data: data\n    targets: [y]", "<<: *shared")).ToJson().ToJsonString());

    [Fact]
    public void An_empty_param_leaves_the_default_and_a_doubled_dollar_is_literal()
    {
        var workflow = Load(Desk.Workflow + "description: $${draws} is ${draws}.", "draws=");

        Assert.Contains("\"draws\":500", Option(workflow, "density"));
        Assert.Equal("${draws} is .", workflow.Header.Description);
    }

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1252, false)]
    public void A_file_from_a_windows_editor_reads_the_same(int codePage, bool hasMark)
    {
        var text = Desk.Workflow + "description: Prévisions à 5 €\n\t\n";
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        var path = folder.Write(
            "saved.yaml", [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text.ReplaceLineEndings(" \r\n"))]);

        Assert.Equal(Load(text).ToJson().ToJsonString(), new WorkflowLoader(StageCatalog.All).Load(path, [])[0].ToJson().ToJsonString());
    }

    [Fact]
    public void Another_scripts_code_page_is_refused_and_not_guessed()
    {
        var path = folder.Write(
            "saved.yaml",
            CodePagesEncodingProvider.Instance.GetEncoding(1251)!.GetBytes("# Облигации\n" + Desk.Workflow.Replace("[y]", "[Доход]")));

        Assert.Contains(
            "saved.yaml:11:1: this line is neither UTF-8",
            Assert.Throws<UserException>(() => new WorkflowLoader(StageCatalog.All).Load(path, [])).Message);
    }

    [Theory]
    [InlineData("    uses: read", "\tuses: read", "w.yaml:5:1: this line is indented with a tab")]
    [InlineData("    uses: read", "\u00A0\u00A0\u00A0\u00A0uses: read", "no-break space")]
    [InlineData("returns.csv", "“returns.csv”", "curly quotes")]
    [InlineData("returns.csv", "\"C:\\data\\returns.csv\"", "single quotes")]
    [InlineData("[0.25, 0.5]", "[${draws}]", "put a param in quotes")]
    [InlineData("  fit:", "  ../../fit:", "cannot name a stage")]
    [InlineData("  fit:", "  TEST:", "would share a folder")]
    [InlineData("name: study", "```yaml", "Markdown fence")]
    [InlineData("name: study", "extends: w.yaml", "extending itself")]
    [InlineData("{draws: 20}", "{draws: '${draws}'}", "defined by itself")]
    public void A_slip_of_the_editor_is_named(string before, string after, string cure) =>
        Assert.Contains(cure, Refusal(Desk.Workflow.Replace(before, after)));

    [Fact]
    public void What_is_past_a_limit_is_refused()
    {
        static string Doubling(string format) =>
            string.Concat(Enumerable.Range(1, 30).Select(level => string.Format(null, format, level, level - 1)));
        var axis = $"[{string.Join(',', Enumerable.Range(1, 100))}]";

        Assert.Contains("over the limit of 1 MB", Refusal(new string('#', 2 << 20)));
        Assert.Contains("nested more than 32", Refusal("stages: " + new string('[', 100_000)));
        Assert.Contains("aliases expanded", Refusal("x-0: &a0 [x]\n" + Doubling("x-{0}: &a{0} [*a{1}, *a{1}]\n")));
        Assert.Contains("params expanded", Refusal("params:\n  p0: x\n" + Doubling("  p{0}: ${{p{1}}}${{p{1}}}\n")));
        Assert.Contains("more than 1,000 runs", Refusal($"params: {{a: 1, b: 1}}\nmatrix: {{a: {axis}, b: {axis}}}"));
        Assert.Contains("more than 10,000 values", Refusal(Desk.Workflow, "stages.test.quantiles={from: 0.1, to: 0.9, step: 1e-9}"));
    }

    private static string Option(Workflow workflow, string name) => workflow.ToJson()["stages"]!["test"]![name]!.ToJsonString();

    private Workflow Load(string yaml, params string[] settings) =>
        new WorkflowLoader(StageCatalog.All).Load(folder.Write("w.yaml", yaml), settings).Single();

    private string Refusal(string yaml, params string[] settings)
    {
        var error = Assert.Throws<UserException>(() => Load(yaml, settings));
        Assert.Equal(2, error.Exit);
        return error.Message;
    }
}
