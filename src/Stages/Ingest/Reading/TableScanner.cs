using Tailspan.Stages.Ingest.Reading.Cells;
using Tailspan.Stages.Ingest.Reading.Rows;

namespace Tailspan.Stages.Ingest.Reading;

/// <summary>One pass over a table's rows, which keeps the data and accounts for every row that it leaves out.</summary>
internal sealed class TableScanner
{
    private readonly RowReader reader;
    private readonly TableOptions options;
    private readonly TableRequest request;
    private readonly ReadNotes notes;
    private readonly Layout layout;
    private readonly DateColumns dates;
    private readonly StrayRows strays;
    private readonly OtherDates otherDates;
    private readonly NumberColumn[] columns;
    private readonly (string Key, int Position, List<string> Cells)[] texts;
    private readonly Dictionary<string, string>.AlternateLookup<ReadOnlySpan<char>> knownTexts =
        new Dictionary<string, string>().GetAlternateLookup<ReadOnlySpan<char>>();
    private readonly List<DateCell> written = [];
    private readonly List<int> lines = [];
    private (int First, int Count) shortRows;

    public TableScanner(RowReader reader, TableOptions options, TableRequest request, ReadNotes notes)
    {
        (this.reader, this.options, this.request, this.notes) = (reader, options, request, notes);
        layout = Layout.Find(reader, options, notes);
        dates = DateColumns.Find(layout, options, Place, notes);
        dates.DoubtEveningsInUtc(layout, Place, notes);
        strays = new StrayRows(reader, layout, dates, request, notes);
        otherDates = new OtherDates(layout, dates, options, request, Place, notes);
        var others = Enumerable.Range(0, layout.Names.Length).Except(dates.Columns).ToList();
        texts = [.. others.Select(column => (Key: ColumnName.Key(layout.Names[column]), column, new List<string>()))
            .Where(text => request.Texts.Contains(text.Key)).DistinctBy(text => text.Key)];
        columns = [.. others.Where(column => request.Numbers(layout.NameOf(column)))
            .Select(column => new NumberColumn(layout.NameOf(column), column, options.Missing))];
    }

    private Place Place => reader.Place;

    public RawTable Scan()
    {
        Action<Row> add = Add;
        while (reader.MoveNext())
        {
            notes.Cancellation.ThrowIfCancellationRequested();
            if (reader.Line < layout.FirstLine)
            {
                continue;
            }

            var date = dates.IsDated ? dates.Read(reader) : null;
            if (dates.IsDated ? date is null || reader.IsComment : !strays.IsPlainlyData(reader))
            {
                strays.Hold(reader);
                continue;
            }

            if (!strays.ResumeData(isFirst: lines.Count == 0, add))
            {
                break;
            }

            if (date is { } day)
            {
                written.Add(day);
                otherDates.Check(reader);
            }

            Add(reader);
        }

        strays.EndData(isEmpty: lines.Count == 0, add);
        return Finish();
    }

    private void Add(Row row)
    {
        if (row.Count != layout.Names.Length && reader.Separator is not null && !row.IsBlank)
        {
            CheckWidth(row);
        }

        if ((lines.Count + 1L) * columns.Length > Limits.Cells)
        {
            throw Place.Error($"has more than {Limits.Count(Limits.Cells)} cells to keep, which is the limit. Keep fewer rows or columns.");
        }

        lines.Add(row.Line);
        foreach (var column in columns)
        {
            column.Add(row);
        }

        foreach (var (_, position, cells) in texts)
        {
            // The texts that a source asks for are short labels, repeated from row to row.
            var cell = row[position][..Math.Min(row[position].Length, 60)];
            cells.Add(knownTexts.TryGetValue(cell, out var known) ? known : knownTexts[cell] = cell.ToString());
        }
    }

    /// <summary>A cell too many or too few moves the rest of the row under the wrong names.</summary>
    private void CheckWidth(Row row)
    {
        var (width, count) = (layout.Names.Length, row.Count);
        while (count > width && row[count - 1].IsEmpty)
        {
            count--;
        }

        if (count > width)
        {
            throw Place.Error(row.Line, $"there are {count} cells for {width} columns. "
                + "Put quotes round any cell that holds the separator, as 1,234 does, or set 'separator' or 'header_line'.");
        }

        if (count > Array.FindLastIndex(layout.Names, name => name.Length > 0) && (layout.Header is not null || count == width))
        {
            return;
        }

        if (reader.Separator is Separator.Spaces or Separator.WideSpaces)
        {
            throw Place.Error(row.Line, $"there are {count} cells for {width} columns, and spaces do not show which is absent. "
                + "Write NA for a missing value.");
        }

        shortRows = (shortRows.Count == 0 ? row.Line : shortRows.First, shortRows.Count + 1);
    }

    private RawTable Finish()
    {
        if (lines.Count == 0)
        {
            throw Place.Error("has no rows of data below its header. Check the file, or set 'header_line' or 'date'.");
        }

        if (shortRows.Count > 0)
        {
            var more = shortRows.Count > 1 ? $", as have {shortRows.Count - 1} more" : "";
            notes.Warn($"{Place.At(shortRows.First)} has fewer cells than the header{more}. "
                + "The last columns are taken as missing there; check that the file was not cut short.");
        }

        var kept = columns.Where(column => !column.IsEmpty || layout.Names[column.Position].Length > 0).ToList();
        SettleNumbers(kept);
        var dateName = string.Join(", ", dates.Columns.Select(layout.NameOf));
        var customary = request.CustomaryOrder ?? (ColumnName.Key(dateName) == "sasdate" ? DateOrder.MonthFirst : null);
        var (days, precision) = dates.IsDated
            ? new DateResolver(Place, dateName, lines, notes).Resolve(written, options.DateOrder, customary) : (null, Frequency.Row);
        return new RawTable(Place, [.. layout.Names.Select((_, column) => layout.NameOf(column))], lines, days, precision)
        {
            Columns = [.. kept.DistinctBy(column => column.Name)],
            Texts = texts.ToDictionary(text => text.Key, text => text.Cells),
            LabelledRows = strays.Labelled,
        };
    }

    private void SettleNumbers(List<NumberColumn> kept)
    {
        var proven = kept.Select(column => column.ProvenMark).Where(mark => mark is not null).Distinct().ToList();
        var doubts = new HashSet<string>();
        foreach (var column in kept)
        {
            column.Settle(Place, options.Decimal, proven is [var only] ? only : null, reader.Separator, (kind, text) =>
            {
                if (doubts.Add(kind))
                {
                    notes.Warn(text);
                }
            });
        }

        foreach (var twins in kept.GroupBy(column => column.Name).Where(group => group.Count() > 1))
        {
            var positions = Names.List(twins.Select(column => $"{column.Position + 1}"), most: 4);
            twins.First().Fault = $"{Place.At(layout.Header?.Line ?? layout.FirstLine)}: "
                + $"columns {positions} are all called {Place.Quote(twins.Key)}. Rename them in the file, or with 'names'.";
        }

        if (kept.FindAll(column => column is { WasPercent: true, Fault: null }) is [_, ..] percents)
        {
            notes.Explain($"{Place}: percent signs in {Names.List(percents.Select(column => Place.Quote(column.Name)), most: 6)} are read "
                + "as hundredths, so 4.25% is 0.0425.");
        }
    }
}
