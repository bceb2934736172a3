using Tailspan.Stages.Ingest.Reading;
using Tailspan.Stages.Ingest.Reading.Cells;

namespace Tailspan.Stages.Ingest.Sources;

/// <summary>The editions of a FRED series in one table, in either of the layouts that FRED and ALFRED give.</summary>
internal static class FredVintages
{
    private const int MostVintages = 5000;

    /// <param name="Rows">Evaluated only when the edition is built.</param>
    public sealed record Edition(DateOnly Published, NumberColumn Column, IEnumerable<int> Rows);

    public static IReadOnlyList<string> Fields { get; } = ["realtimestart", "realtimestartdate", "realtimeend", "realtimeenddate"];

    /// <summary>A row for each value and the days over which it was current. Null if the table does not give those days.</summary>
    public static List<Edition>? InRows(RawTable table, NumberColumn values)
    {
        if (Days(table, "realtimestart", null) is not { } starts)
        {
            return null;
        }

        var rows = Enumerable.Range(0, starts.Length);
        var ends = Days(table, "realtimeend", DateOnly.MaxValue) ?? UntilRevised(table.Days!, starts);

        // The latest end is that of the request. Any earlier one is a revision or a withdrawal.
        var horizon = ends.Max();
        return [.. starts.Concat(ends.Where(end => end < horizon).Select(end => end.AddDays(1))).Distinct().Order()
            .Select(day => new Edition(day, values, rows.Where(row => starts[row] <= day && day <= ends[row])))];
    }

    /// <summary>A column for each vintage, named like CPILFESL_20240111. Null if there is none.</summary>
    public static List<Edition>? InColumns(RawTable table, string id)
    {
        var editions =
            from column in table.Columns
            let suffix = ColumnName.Key(column.Name)[Math.Min(id.Length, ColumnName.Key(column.Name).Length)..]
            let day = suffix.Length == 8 ? IsoDay(suffix) : null
            where day is not null
            orderby day
            select new Edition(day.Value, RawTable.Usable(column), Enumerable.Range(0, table.Lines.Count));
        return editions.ToList() is [_, ..] found ? found : null;
    }

    /// <param name="read">Makes the frame of some rows.</param>
    public static List<Vintage> Build(List<Edition> editions, Func<NumberColumn, IEnumerable<int>, ReadNotes, Frame> read, Place place,
        ReadNotes notes)
    {
        var (vintages, cells) = (new List<Vintage>(), 0L);
        foreach (var edition in editions.AsEnumerable().Reverse())
        {
            notes.Cancellation.ThrowIfCancellationRequested();
            if (cells > Limits.VintageCells || editions.Count > MostVintages)
            {
                throw place.Error($"has more than {Limits.Count(MostVintages)} vintages or {Limits.Count(Limits.VintageCells)} values in "
                    + "them, which is the limit. Set a later 'vintages_from'.", "vintages_from");
            }

            if (edition.Rows.ToList() is not [_, ..] rows)
            {
                continue;
            }

            // Only the newest edition's notes are passed on, since the others would repeat them.
            var frame = read(edition.Column, rows, vintages.Count == 0 ? notes : ReadNotes.Discarded(notes.Cancellation));
            vintages.Add(new Vintage(edition.Published, frame));
            cells += frame.Length;
        }

        vintages.Reverse();
        return vintages.Count > 0
            ? vintages
            : throw place.Error("has no value whose real-time period starts before it ends. Fetch it again.");
    }

    private static DateOnly? IsoDay(string text) =>
        DateCell.Parse(text) is { Form: DateForm.Day } date ? DateCell.DayOf(date.Year, date.First, date.Second) : null;

    private static DateOnly[]? Days(RawTable table, string field, DateOnly? ifMissing) =>
        (table.Texts.GetValueOrDefault(field) ?? table.Texts.GetValueOrDefault($"{field}date"))?
        .Select((text, row) => IsoDay(text) ?? (NumberCell.Parse(text, out _) == CellKind.Missing ? ifMissing : null)
            ?? throw table.Place.Error(
                table.Lines[row], $"the real-time date {Place.Quote(text)} is not written like 2001-07-27. Correct it."))
        .ToArray();

    /// <summary>Without stated ends, each value is current until the next one for its date is published.</summary>
    private static DateOnly[] UntilRevised(DateOnly[] dates, DateOnly[] starts)
    {
        var ends = new DateOnly[starts.Length];
        Array.Fill(ends, DateOnly.MaxValue);
        var order = Enumerable.Range(0, starts.Length).OrderBy(row => (dates[row], starts[row])).ToList();
        foreach (var (row, next) in order.Zip(order.Skip(1))
            .Where(pair => dates[pair.First] == dates[pair.Second] && starts[pair.First] < starts[pair.Second]))
        {
            ends[row] = starts[next].AddDays(-1);
        }

        return ends;
    }
}
