using System.CommandLine;
using System.CommandLine.Parsing;
using Tailspan.Host.Commands;
using Tailspan.Host.Display;

namespace Tailspan.Host.Tests.Commands;

public sealed class CommandLineTests : IDisposable
{
    private readonly Desk desk = new();

    public void Dispose() => desk.Dispose();

    [Fact]
    public async Task A_name_with_a_comma_goes_in_backticks()
    {
        desk.Edit("returns.csv", "x1,x2", "\"rate, 1y\",x2");
        var outcome = await desk.CallAsync(
            "test", desk.Folder.PathOf("returns.csv"), "--target", "y", "--predictors", "`rate, 1y`, x2", "--quantiles", "0.5");

        Assert.Equal(["rate, 1y", "x2", "joint"], Desk.Rows(outcome.Succeeded().Output).Select(row => row["hypothesis"]));
    }

    [Fact]
    public async Task Every_help_has_an_example_and_every_example_parses()
    {
        var root = CommandLine.Root(new Application(new Terminal(TextWriter.Null, TextWriter.Null), TimeProvider.System));
        static IEnumerable<(Command Command, string[] Path)> Walk(Command command, string[] path) =>
            command.Subcommands.SelectMany(inner => Walk(inner, [.. path, inner.Name])).Prepend((command, path));

        foreach (var (command, path) in Walk(root, []))
        {
            Assert.Contains("Examples:\n  tailspan ", (await Desk.CallAsync(TimeProvider.System, [.. path, "--help"])).Succeeded().Output);
            foreach (var example in ((Verb)command).Examples.SelectMany(example => example.Split(" > ")[0].Split(" && ")))
            {
                Assert.Empty(root.Parse([.. CommandLineParser.SplitCommandLine(example).Skip(1)]).Errors);
            }
        }
    }

    [Theory]
    [InlineData("rnu", "Did you mean 'run'?")]
    [InlineData("run demo --ofline", "Did you mean '--offline'?")]
    [InlineData("run --ofline", "Did you mean '--offline'?")]
    [InlineData("run demo --threads 0", "--threads takes a whole number")]
    [InlineData("run absent.yaml", "there is no workflow absent.yaml")]
    [InlineData("test a.csv --target y", "--predictors")]
    [InlineData("test absent.csv --target y --predictors x", "there is no file absent.csv")]
    [InlineData("runs export latest ", "an argument is empty")]
    [InlineData("stages raed", "Did you mean 'read'?")]
    [InlineData("runs show latest --store absent", "there is no latest run")]
    public async Task Bad_usage_exits_2_with_a_cure(string command, string cure)
    {
        var outcome = await Desk.CallAsync(TimeProvider.System, command.Split(' '));

        Assert.Equal((2, ""), (outcome.Exit, outcome.Output));
        Assert.Contains(cure, outcome.Error);
    }

    [Fact]
    public async Task Test_prints_the_csv_that_the_same_workflow_writes()
    {
        await desk.RunAsync("--set", "draws=500");
        var outcome = await desk.CallAsync(
            "test", desk.Folder.PathOf("returns.csv"), "--target", "y", "--predictors", "x1,x2", "--quantiles", "0.25,0.5");

        Assert.Equal(desk.Folder.Read("out/test/tests.csv"), outcome.Succeeded().Output);
    }

    [Fact]
    public async Task Init_writes_the_shipped_files_and_keeps_an_edited_one()
    {
        desk.Folder.Write("workflows/own-data.yaml", "mine");
        var outcome = (await Desk.CallAsync(TimeProvider.System, "init", desk.Folder.Root)).Succeeded();

        Assert.Contains("Kept your", outcome.Output);
        Assert.Equal("mine", desk.Folder.Read("workflows/own-data.yaml"));
        Assert.All(
            Directory.GetFiles(Repository.PathOf("workflows"), "*", SearchOption.AllDirectories)
                .Where(file => !file.EndsWith("own-data.yaml", StringComparison.Ordinal)),
            file =>
                Assert.Equal(File.ReadAllBytes(file), File.ReadAllBytes(desk.Folder.PathOf(Path.GetRelativePath(Repository.Root, file)))));
    }

    [Fact]
    public async Task Graph_draws_each_stage_and_each_reference() => Assert.Equal(
        "flowchart LR\n  s1[(\"data: read\")]\n  s2[\"test: quantile-test\"]\n  s3[\"fit: "
        + "quantile-regression\"]\n  s1 --> s2\n  s1 --> s3\n",
        (await Desk.CallAsync(TimeProvider.System, "graph", desk.Folder.PathOf("study.yaml"))).Output);

    [SkippableTheory]
    [InlineData("", true)]
    [InlineData("1", false)]
    public void A_narrow_terminal_is_not_overrun_and_no_color_is_obeyed(string noColor, bool hasColour)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "The terminal comes from util-linux's script.");
        var command = $"stty cols 50 rows 40; {string.Join(' ', Tool.Command.Select(word => $"'{word}'"))} test returns.csv --target y "
            + "--predictors x1,x2 --quantiles 0.01,0.5";
        using var tool = new Tool(
            desk.Folder.Root,
            [Needs.Program("script"), "--quiet", "--return", "--command", command, "/dev/null"],
            ("TERM", "xterm-256color"),
            ("NO_COLOR", noColor));
        var screen = tool.Finish().Succeeded().Output;

        Assert.Equal(hasColour, screen.Contains("\e[38;", StringComparison.Ordinal) || screen.Contains("\e[33m", StringComparison.Ordinal));
        var lines = System.Text.RegularExpressions.Regex.Replace(screen, @"\e(\[[0-9;?]*[A-Za-z]|[=>])", "").Split('\n');
        Assert.Contains(lines, line => line.StartsWith("Findings", StringComparison.Ordinal));
        Assert.All(lines, line => Assert.InRange(line.TrimEnd().Length, 0, 50));
    }
}
