using System.CommandLine.Parsing;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Tailspan.Host.Tests.Commands;

public sealed partial class DocsTests
{
    [Fact]
    public void The_tutorials_commands_run_in_an_empty_folder()
    {
        using var folder = new TempFolder();
        var commands = ShellBlock().Matches(File.ReadAllText(Repository.PathOf("docs/tutorial.md")))
            .SelectMany(block => block.Groups[1].Value.Split('\n', StringSplitOptions.RemoveEmptyEntries));
        foreach (var words in commands.Select(command => CommandLineParser.SplitCommandLine(command).ToArray()))
        {
            if (words is ["cp", var from, var to])
            {
                File.Copy(folder.PathOf(from), folder.PathOf(to));
                continue;
            }

            Assert.Equal("tailspan", words[0]);
            Tool.Run(folder.Root, words[1..]).Succeeded();
        }

        Assert.All(
            ["results/report.html", "results/test/combined.csv", "results/forecast/forecasts.csv", "replication.zip"], file =>
                Assert.True(File.Exists(folder.PathOf(file))));
    }

    [Fact]
    public void The_fsharp_script_finds_the_slope_that_it_simulates()
    {
        using var script = new Tool(Repository.Root, ["dotnet", "fsi", $"--lib:{AppContext.BaseDirectory}", "docs/library.fsx"]);
        var lines = script.Finish().Succeeded().Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

        // Origin: the script's true slope is 0.05.
        Assert.InRange(double.Parse(lines[0].Split(' ')[^1], CultureInfo.InvariantCulture), 0.03, 0.07);
        Assert.Equal(3, lines.Count(line => line.Contains("p-value 0.00", StringComparison.Ordinal)));
    }

    [Fact]
    public void Every_link_between_pages_leads_to_a_page_and_a_heading()
    {
        var broken =
            from page in Directory.GetFiles(Repository.PathOf("docs"), "*.md").Append(Repository.PathOf("README.md"))
            from link in Link().Matches(File.ReadAllText(page))
            let target = link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value)
            where !Path.Exists(target)
                || (link.Groups[2].Success && !File.ReadLines(target).Any(line => line.StartsWith('#') && Anchor(line) == link.Groups[2].Value))
            select $"{Path.GetFileName(page)}: {link.Value}";

        Assert.Equal("", string.Join('\n', broken));
    }

    private static string Anchor(string heading) =>
        string.Concat(heading.TrimStart('#', ' ').Where(letter => char.IsLetterOrDigit(letter) || letter is ' ' or '-' or '_'))
            .Replace(' ', '-').ToLowerInvariant();

    [GeneratedRegex("```sh\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex ShellBlock();

    [GeneratedRegex(@"\]\((?!https?:)([\w./-]*)(?:#([\w-]+))?\)")]
    private static partial Regex Link();
}
