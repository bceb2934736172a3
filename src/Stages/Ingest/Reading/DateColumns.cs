using Tailspan.Stages.Ingest.Reading.Cells;
using Tailspan.Stages.Ingest.Reading.Rows;

namespace Tailspan.Stages.Ingest.Reading;

/// <summary>The columns that date a table's rows: none, one, or the year with the month or quarter, and perhaps the day.</summary>
internal sealed record DateColumns(int[] Columns, bool ByQuarter = false)
{
    public bool IsDated => Columns.Length > 0;

    public static DateColumns Find(Layout layout, TableOptions options, Place place, ReadNotes notes)
    {
        if (options.Date is [var word] && word.Equals("none", StringComparison.OrdinalIgnoreCase))
        {
            return new DateColumns([]);
        }

        if (options.Date.Count > 0)
        {
            var names = layout.Names.Select((_, column) => layout.NameOf(column)).ToList();
            int[] columns = [.. options.Date.Select(name => ColumnName.Find(names, name) is >= 0 and var column
                ? column
                : throw place.Error($"has no column {Place.Quote(name)}. {Names.Suggest(name, names)}", "date"))];
            return new DateColumns(columns, columns.Length == 2 && IsQuarter(layout, columns[1]));
        }

        var found = Search(layout);
        found?.OwnUpToGuess(layout, place, notes);
        return found ?? Undated(layout, place, notes);
    }

    /// <summary>Midnight east of Greenwich is the evening before in UTC, which for the first of a month is the month before.</summary>
    public void DoubtEveningsInUtc(Layout layout, Place place, ReadNotes notes)
    {
        static bool IsEvening(string text) =>
            text.IndexOf(':') is >= 12 and var colon && text[(colon - 2)..] is ['2', '1' or '2' or '3', ':', '0', '0', ..]
            && (text.EndsWith('Z') || text.EndsWith("+00:00", StringComparison.Ordinal));
        if (Columns is [var column] && layout.Sample.All(row => IsEvening(Text(row))))
        {
            var first = layout.Sample[0];
            notes.Warn($"{place.At(first.Line, layout.NameOf(column))}: {Place.Quote(first[column])} counts for the day as written. "
                + "If it stands for midnight in another time zone, export local dates.");
        }
    }

    public DateCell? Read(Row row) => Columns.Length == 1 ? DateCell.Parse(row[Columns[0]])
        : DateCell.Parse(Text(row)) is { Form: not (DateForm.Year or DateForm.Serial) } date ? date : null;

    /// <summary>The row's date as one text.</summary>
    public string Text(Row row)
    {
        var parts = Array.ConvertAll(Columns, column =>
            row[column] is [.. var whole, '.' or ',', '0'] && Columns.Length > 1 ? whole.ToString() : row[column].ToString());
        return ByQuarter ? $"{parts[0]} Q{parts[1].TrimStart('Q', 'q')}" : string.Join(' ', parts).Trim();
    }

    private static bool IsQuarter(Layout layout, int column) =>
        ColumnName.IsQuarter(layout.Names[column])
        || (!ColumnName.IsMonth(layout.Names[column]) && layout.Sample.Count > 4
            && layout.Sample.All(row => row[column] is "1" or "2" or "3" or "4"));

    private static DateColumns? Search(Layout layout)
    {
        var (names, sample) = (layout.Names, layout.Sample);
        bool Fits(DateColumns candidate) => 2 * sample.Count(row => candidate.Read(row) is not null) > sample.Count;
        DateColumns? First(IEnumerable<int> columns) => columns.Select(column => new DateColumns([column])).FirstOrDefault(Fits);
        IEnumerable<int> Named(Func<string, bool> test) => Enumerable.Range(0, names.Length).Where(column => test(names[column]));

        var written = Enumerable.Range(0, names.Length)
            .Where(column => 2 * sample.Count(row => NumberCell.Parse(row[column], out _) == CellKind.Text) > sample.Count)
            .OrderBy(column => ColumnName.IsDate(names[column]) ? 0 : ColumnName.MayBeDate(names[column]) ? 1 : 2);
        var inParts =
            from year in Named(ColumnName.IsYear)
            from part in Named(ColumnName.IsMonth).Concat(Named(ColumnName.IsQuarter)).Concat(
                Named(name => ColumnName.Key(name) is "period" or "m" or "q"))
            from day in Named(ColumnName.IsDay).Append(-1)
            select new DateColumns(day < 0 ? [year, part] : [year, part, day], day < 0 && IsQuarter(layout, part));
        var unlabelled = Named(name =>
            name.Length == 0 || ColumnName.MayBeDate(name) || name.Contains("date", StringComparison.OrdinalIgnoreCase)).Append(0);
        return First(Named(ColumnName.IsDate))
            ?? First(written)
            ?? inParts.FirstOrDefault(Fits)
            ?? First(unlabelled.Where(column => RunsLikeDates(sample, column, ColumnName.MayBeDate(names[column])))
                .OrderBy(column => ColumnName.IsYear(names[column])))
            ?? YearAndPart(layout);
    }

    /// <summary>
    /// Two of the first columns, whatever their names, if together they count off months or quarters for more than a year.
    /// </summary>
    private static DateColumns? YearAndPart(Layout layout) => ((int[][])[[0, 1], [1, 0], [1, 2]])
        .Where(pair => pair.Max() < layout.Names.Length)
        .Select(pair => new DateColumns(pair, IsQuarter(layout, pair[1])))
        .FirstOrDefault(candidate => layout.Sample.Select(candidate.Read).OfType<DateCell>().ToList() is var cells
            && cells.Count == layout.Sample.Count && cells.Count > 12 && DateReading.Regularity(cells) > 0.9);

    /// <summary>Says which column was taken if its name does not, and warns if another would have done as well.</summary>
    private void OwnUpToGuess(Layout layout, Place place, ReadNotes notes)
    {
        if (layout.Names[Columns[0]] is var name && (ColumnName.MayBeDate(name) || (name.Length == 0 && Columns.Length == 1)))
        {
            return;
        }

        var what = $"{place}: the rows are dated by {Names.List(Columns.Select(column => Place.Quote(layout.NameOf(column))))}";
        var rivals = Enumerable.Range(0, layout.Names.Length).Except(Columns)
            .Where(column => layout.Sample.All(row => DateCell.Parse(row[column]) is { Form: <= DateForm.Quarter or DateForm.Unordered }))
            .ToList();
        if (rivals is [var rival, ..])
        {
            notes.Warn($"{what}, though {Place.Quote(layout.NameOf(rival))} holds dates too. Name the right column in 'date'.");
        }
        else
        {
            notes.Explain($"{what}.");
        }
    }

    /// <summary>Plain numbers are dates only if they are spaced like dates, and a counter that happens to pass 1200 is not.</summary>
    private static bool RunsLikeDates(IReadOnlyList<KeptRow> sample, int column, bool isNamedSo)
    {
        var cells = sample.Select(row => DateCell.Parse(row[column])).OfType<DateCell>().ToList();
        if (cells.Count == 0 || cells.Count < 0.9 * sample.Count)
        {
            return false;
        }

        if (isNamedSo && (cells.TrueForAll(cell => cell.Form is DateForm.Month or DateForm.Day)
            || cells.TrueForAll(cell => cell.Form == DateForm.Year && cell.Year is >= 1600 and <= 2100)))
        {
            return true;
        }

        var regularity = DateReading.Regularity(cells);
        return cells.Count >= 3 && regularity > (isNamedSo || cells.TrueForAll(cell => cell.Form is DateForm.Month or DateForm.Day) ? 0.2 : 0.9)
            && (isNamedSo || !IsCounter(sample, column)
                || cells.TrueForAll(cell => cell.Form != DateForm.Serial && cell.Year is >= 1600 and <= 2100));
    }

    private static bool IsCounter(IReadOnlyList<KeptRow> sample, int column, int step = 1)
    {
        var values = sample.Select(row => NumberCell.Parse(row[column], out var value).IsNumber() ? value : double.NaN).ToList();
        return values.Zip(values.Skip(1)).All(pair => pair.Second == pair.First + step);
    }

    /// <summary>Taking the rows in file order is safe only if nothing in the file claims to order them otherwise.</summary>
    private static DateColumns Undated(Layout layout, Place place, ReadNotes notes)
    {
        for (var column = 0; column < layout.Names.Length; column++)
        {
            var name = layout.NameOf(column);
            if (layout.Sample.Count > 3 && (column == 0 || ColumnName.MayBeDate(name)) && IsCounter(layout.Sample, column, step: -1))
            {
                throw place.Error(
                    $"has no dates, and {Place.Quote(name)} counts down, so its rows may be newest first. "
                    + "Sort them oldest first, or set 'date: none' if they are already.",
                    "date");
            }

            if (layout.Sample.FirstOrDefault(row => !row[column].IsEmpty) is not { } first || (column > 0 && !ColumnName.MayBeDate(name))
                || IsCounter(layout.Sample, column))
            {
                continue;
            }

            var what = $"{place.At(first.Line, name)}: {Place.Quote(first[column])} is not a date that can be read";
            if (ColumnName.IsDate(name))
            {
                throw new StageException(
                    $"{what}. Write dates like 1980-01-31 or 1980-01, or set 'date: none' to take the rows in order.", "date");
            }

            var kind = NumberCell.Parse(first[column], out _);
            var looksLikeMonths = 2 * layout.Sample.Count(row =>
                DateCell.Parse(row[column]) is { Form: DateForm.Month or DateForm.Day }) > layout.Sample.Count;
            if (looksLikeMonths)
            {
                notes.Warn($"{place}: {Place.Quote(name)} looks like dates, but not like a run of them, "
                    + "so the rows are taken in file order. Name it in 'date', or set 'date: none'.");
                break;
            }

            if ((kind is CellKind.Text or CellKind.Plain && ColumnName.MayBeDate(name))
                || (kind == CellKind.Text && first[column].ContainsAnyInRange('0', '9')))
            {
                notes.Warn($"{what}, so the rows are taken in file order, as consecutive periods. Set 'date: none' if that is right.");
                break;
            }
        }

        return new DateColumns([]);
    }
}
