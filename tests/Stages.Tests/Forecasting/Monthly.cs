using Tailspan.Stats;

namespace Tailspan.Stages.Tests.Forecasting;

/// <summary>Small monthly frames that start in January 2000, and ways to read results.</summary>
internal static class Monthly
{
    public static Period Month(int number) => Period.Month(2000, 1) + (number - 1);

    public static Frame Of(params (string Name, double[] Values)[] columns) =>
        new(Month(1), columns[0].Values.Length, [.. columns.Select(column => new Series(column.Name, column.Values))]);

    public static double[] Noise(string label, int count) => new RandomStream(1, label).Normals(count);

    public static double[] Values(this Upstream stage, string series) => stage.Series.Get(series, "test").Values;

    public static Table Table(this Upstream stage, string name) => stage.Tables[name].Value;

    /// <summary>A column's numbers in the rows whose other columns read as given.</summary>
    public static double[] Where(this Table table, string column, params (string Column, object Value)[] keys)
    {
        var filters = keys.Select(key => (table.Columns.Single(candidate => candidate.Name == key.Column).Values, key.Value)).ToList();
        return [.. table.Numbers(column).Where((_, row) => filters.TrueForAll(filter => filter.Value.Equals(filter.Values.GetValue(row))))];
    }

    public static string Csv(this Table table)
    {
        using var stream = new MemoryStream();
        CsvWriter.Write(table, stream);
        return System.Text.Encoding.UTF8.GetString(stream.ToArray());
    }

    public static void AssertClose(double[] expected, double[] actual, double tolerance = 1e-12) =>
        Assert.Equal(expected, actual, (a, b) => a.Equals(b) || Math.Abs(a - b) <= tolerance);
}
