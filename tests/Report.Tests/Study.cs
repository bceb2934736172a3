using System.Globalization;
using static System.FormattableString;

namespace Tailspan.Reporting.Tests;

/// <summary>A folder in which the real tool runs a workflow on made-up data.</summary>
public sealed class Study : IDisposable
{
    public TempFolder Folder { get; } = new();

    public string Report => Folder.PathOf("out/report.html");

    public static string Month(int row) => Invariant($"{2000 + (row / 12)}-{(row % 12) + 1:00}");

    /// <summary>Writes data.csv. The first series follows the second of the row before; the others are persistent noise.</summary>
    /// <param name="period">Null for a file with no dates.</param>
    public void WriteData(int rows, Func<int, string>? period, params string[] names)
    {
        var random = new Random(7);
        var values = new double[names.Length];
        List<string> lines = [(period is null ? "" : "date,")
            + string.Join(',', names.Select(name => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\""))];
        for (var row = 0; row < rows; row++)
        {
            for (var column = 0; column < values.Length; column++)
            {
                values[column] = (column == 0 ? -values[1] : 0.8 * values[column]) + random.NextDouble() + random.NextDouble() - 1;
            }

            lines.Add((period is null ? "" : period(row) + ",")
                + string.Join(',', values.Select(value => value.ToString("F5", CultureInfo.InvariantCulture))));
        }

        Folder.Write("data.csv", string.Join('\n', lines) + "\n");
    }

    /// <param name="stages">YAML lines, which may use the stage 'data'.</param>
    public Outcome Run(string stages, string command = "run", params string[] more)
    {
        Folder.Write(
            "study.yaml", $"name: study\nstages:\n  data: {{uses: read, file: data.csv}}\n  {stages.ReplaceLineEndings("\n  ")}\n");
        return Tool.Run(Folder.Root, [command, "study.yaml", "--offline", "--out", "out", .. more]);
    }

    /// <summary>The rows of an output table whose cells hold no comma, by column name.</summary>
    public List<Dictionary<string, string>> Rows(string table)
    {
        var lines = File.ReadAllLines(Folder.PathOf($"out/{table}.csv")).Select(line => line.Split(',')).ToList();
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    public void Dispose() => Folder.Dispose();
}
