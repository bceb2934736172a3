namespace Tailspan.Stages.Tables;

/// <summary>A frame as the two tables that every series stage writes: the values, and what is known about each column.</summary>
internal static class FrameTables
{
    public const string Values = "series";
    public const string Columns = "columns";

    public static Table ValuesOf(Frame frame) => new(
    [
        new Column("period", Enumerable.Range(0, frame.Length).Select(row => frame.First + row).ToArray()),
        .. frame.Series.Select(series => new Column(series.Name, series.Values)),
    ]);

    public static Table ColumnsOf(Frame frame) => Table.Of(frame.Series)
        .Text("series", series => series.Name)
        .Text("file", series => series.File)
        .Number("transform", series => series.Transform)
        .Number("horizon", series => series.Horizon)
        .Text("fault", series => series.Fault)
        .Build();

    public static Frame ToFrame(Table values, Table columns)
    {
        string? Text(string name, int row) => columns.Texts(name)[row] is { Length: > 0 } text ? text : null;
        int? Whole(string name, int row) => columns.Numbers(name)[row] is var number && double.IsNaN(number) ? null : (int)number;

        var series = values.Columns.Skip(1).Select((column, row) => new Series(column.Name, (double[])column.Values)
        {
            File = Text("file", row),
            Transform = Whole("transform", row),
            Horizon = Whole("horizon", row),
            Fault = Text("fault", row),
        });
        return new Frame(values.Periods("period")[0], values.RowCount, [.. series]);
    }
}
