using System.Text.Json.Nodes;
using Tailspan.Host.Commands;
using Tailspan.Host.Display;
using Tailspan.Host.Store;
using Tailspan.Stats;

namespace Tailspan.Host.Tests;

/// <summary>A user's folder with a small synthetic file and a workflow for it, and ways to run tailspan there.</summary>
internal sealed class Desk : IDisposable
{
    public const string Workflow =
        """
        name: study
        params: {draws: 20}
        stages:
          data:
            uses: read
            file: returns.csv
          test:
            uses: quantile-test
            data: data
            targets: [y]
            predictors: [x1, x2]
            quantiles: [0.25, 0.5]
            density:
              draws: ${draws}
          fit:
            uses: quantile-regression
            data: data
            targets: [y]
            predictors: [x1]
            quantiles: [0.5]

        """;

    public Desk(string workflow = Workflow)
    {
        Folder.Write("returns.csv", Returns(months: 180));
        Folder.Write("study.yaml", workflow);
    }

    public TempFolder Folder { get; } = new();

    public TimeProvider Clock { get; set; } = TimeProvider.System;

    public RunStore Store => new(Folder.PathOf(".tailspan"));

    public RunManifest Latest => Store.Runs.Find("latest");

    /// <summary>Months from 2000-01 in which x1 moves the next y and x2 does not. A longer file starts with a shorter one.</summary>
    public static string Returns(int months, Func<int, double>? reviseX1 = null)
    {
        var random = new RandomStream(1, "desk");
        var (x1, x2) = (0.0, 0.0);
        return "month,y,x1,x2\n" + string.Concat(Enumerable.Range(0, months).Select(row =>
        {
            var y = (0.8 * x1) + random.Normal();
            (x1, x2) = ((0.9 * x1) + random.Normal(), (0.95 * x2) + random.Normal());
            return FormattableString.Invariant($"{Period.Month(2000, 1) + row},{y:F4},{x1 + (reviseX1?.Invoke(row) ?? 0):F4},{x2:F4}\n");
        }));
    }

    /// <summary>Runs a command in this process, which is much quicker than starting one.</summary>
    public static async Task<Outcome> CallAsync(TimeProvider clock, params string[] arguments)
    {
        using var output = new StringWriter { NewLine = "\n" };
        using var error = new StringWriter { NewLine = "\n" };
        var exit = await CommandLine.RunAsync(arguments, new Application(new Terminal(output, TextWriter.Synchronized(error)), clock));
        return new Outcome(exit, output.ToString(), error.ToString());
    }

    /// <summary>A command that takes --store, on this folder's store.</summary>
    public Task<Outcome> CallAsync(params string[] arguments) => CallAsync(Clock, [.. arguments, "--store", Folder.PathOf(".tailspan")]);

    public Task<Outcome> RunAsync(params string[] arguments) => ExecuteAsync("run", arguments);

    public Task<Outcome> UpdateAsync(params string[] arguments) => ExecuteAsync("update", arguments);

    /// <summary>Starts a real process in the folder.</summary>
    public Tool Start(params string[] arguments) => Tool.Start(Folder.Root, arguments);

    /// <summary>The stages of the latest run that did not come from the cache, each with its reason.</summary>
    public Dictionary<string, string> Reran() =>
        Latest.Stages.Where(stage => !stage.Cached).ToDictionary(stage => stage.Name, stage => stage.Reason!);

    /// <summary>The hash of every CSV file under a folder, by relative path.</summary>
    public SortedDictionary<string, string> Tables(string folder = "out") => new(
        Directory.EnumerateFiles(Folder.PathOf(folder), "*.csv", SearchOption.AllDirectories)
            .ToDictionary(file => Path.GetRelativePath(Folder.PathOf(folder), file), Fingerprint.OfFile),
        StringComparer.Ordinal);

    public JsonNode Json(string relative) => JsonNode.Parse(Folder.Read(relative))!;

    public void Edit(string relative, string before, string after)
    {
        Assert.Contains(before, Folder.Read(relative), StringComparison.Ordinal);
        Folder.Write(relative, Folder.Read(relative).Replace(before, after, StringComparison.Ordinal));
    }

    /// <summary>Changes one byte in the middle of a file.</summary>
    public static void Damage(string path)
    {
        var bytes = File.ReadAllBytes(path);
        bytes[bytes.Length / 2] ^= 1;
        File.WriteAllBytes(path, bytes);
    }

    /// <summary>The rows of CSV text, by column name.</summary>
    public static List<Dictionary<string, string>> Rows(string csv)
    {
        using var parser = new Microsoft.VisualBasic.FileIO.TextFieldParser(new StringReader(csv)) { Delimiters = [","] };
        var lines = new List<string[]>();
        while (parser.ReadFields() is { } cells)
        {
            lines.Add(cells);
        }

        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    public void Dispose() => Folder.Dispose();

    private Task<Outcome> ExecuteAsync(string command, string[] arguments) =>
        CallAsync([command, Folder.PathOf("study.yaml"), "--out", Folder.PathOf("out"), .. arguments]);
}
