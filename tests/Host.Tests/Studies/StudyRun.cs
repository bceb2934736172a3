using System.Globalization;

namespace Tailspan.Host.Tests.Studies;

/// <summary>A row of a CSV file with no quoted cells in the columns that are read.</summary>
internal sealed class CsvRow(Dictionary<string, int> columns, string[] cells)
{
    public string this[string column] => cells[columns[column]];

    public static List<CsvRow> Read(string path)
    {
        var columns = File.ReadLines(path).First().Split(',').Index().ToDictionary(column => column.Item, column => column.Index);
        return [.. File.ReadLines(path).Skip(1).Select(line => new CsvRow(columns, line.Split(',')))];
    }

    public double Number(string column) => double.Parse(this[column], CultureInfo.InvariantCulture);
}

/// <summary>One offline run of a shipped workflow, from cold.</summary>
internal sealed class StudyRun : IDisposable
{
    private readonly TempFolder folder = new();

    public StudyRun(string workflow, params string[] arguments)
    {
        var outcome = Tool.Run(
            folder.Root, ["run", Repository.PathOf($"workflows/{workflow}.yaml"), "--offline", "--out", "out", .. arguments]).Succeeded();
        Said = outcome.Error + outcome.Output;
    }

    public string Said { get; }

    public string Out => folder.PathOf("out");

    /// <summary>A run on the publishers' files, with some params changed.</summary>
    public static StudyRun OnRealData(string workflow, string[] settings, params string[] arguments) =>
        new(workflow, ["--data", Needs.Shared("data"), .. settings.SelectMany(setting => new[] { "--set", setting }), .. arguments]);

    public List<CsvRow> Table(string name) => CsvRow.Read(Path.Combine(Out, $"{name}.csv"));

    /// <summary>The robust test's rows for each target and hypothesis.</summary>
    public ILookup<(string Target, string Hypothesis), CsvRow> RobustTests() =>
        Table("test/tests").Where(row => row["method"] == "robust").ToLookup(row => (row["target"], row["hypothesis"]));

    public void Dispose() => folder.Dispose();
}
