using Tailspan.Stages.Ingest.Reading.Cells;
using Tailspan.Stages.Ingest.Reading.Rows;

namespace Tailspan.Stages.Ingest.Reading;

/// <summary>Where a table starts and what its columns are called.</summary>
/// <param name="Names">One for each column; empty where the header gives none.</param>
/// <param name="FirstLine">The first line after the header, or the first line of data if there is none.</param>
/// <param name="Sample">The first rows of data.</param>
internal sealed record Layout(string[] Names, KeptRow? Header, int FirstLine, IReadOnlyList<KeptRow> Sample)
{
    public static Layout Find(RowReader reader, TableOptions options, ReadNotes notes)
    {
        var place = reader.Place;
        var head = reader.Head(options.HeaderLine ?? 0);
        var named = options.HeaderLine > 0 ? head.Find(row => row.Line == options.HeaderLine) : null;
        if (options.HeaderLine > 0 && named is null)
        {
            throw place.Error($"has nothing in {place.Unit} {options.HeaderLine}. Correct 'header_line'.", "header_line");
        }

        var shape = new TableShape([.. head.Where(row => row != named)], options.Missing, cellsCanSlip: reader.Separator is not null);
        if (shape.Data.Count == 0)
        {
            throw place.Error(
                head.Count == 0 ? "is empty. Fetch or save it again."
                : head.Count < Limits.HeadLines
                    ? "has no rows of numbers. Check that it is the right file; if it is, set 'separator' or 'encoding'."
                : $"has no rows of numbers in its first {Limits.HeadLines} {place.Unit}s. "
                    + "If the table starts further down, set 'header_line'.");
        }

        var header = options.HeaderLine is null ? shape.FindHeader(needsWords: options.Names.Count > 0) : named;
        if (header is null && options is { HeaderLine: null, Names: [] } && shape.FindRowOfDates() is { } across)
        {
            throw place.Error(
                across.Line, "the dates run across the table. Transpose it, so that each period is a row and each series a column.");
        }

        var firstLine = header?.Line + 1 ?? shape.FirstLineWithoutHeader();
        var sample = shape.Data.FindAll(row => row.Line >= firstLine);

        // Below a second copy of the header there may be another table, with other dates.
        var again = head.Find(row => header is not null && row.Line > sample[0].Line && row.Cells.SequenceEqual(header.Cells));
        sample.RemoveAll(row => row.Line >= again?.Line);
        var layout = new Layout(header is null ? [] : [.. shape.NamesIn(header).Select(ColumnName.Clean)], header, firstLine, sample);
        if (head[0].Line < (header?.Line ?? firstLine))
        {
            notes.Explain($"{place}: the table starts at {place.Unit} {header?.Line ?? firstLine}, below its titles or notes.");
        }

        if (header is not null && shape.LacksFirstName(header) && reader.Separator is not (Separator.Spaces or Separator.WideSpaces))
        {
            notes.Warn(
                $"{place.At(header.Line)}: the header is one name short, so the first column is taken for row names, as R writes them.");
        }

        return layout with { Names = layout.Complete(reader, options, shape.Width, notes) };
    }

    /// <summary>A column's name, or for one without, "column" and its number.</summary>
    public string NameOf(int column) => Names[column].Length > 0 ? Names[column] : $"column{column + 1}";

    private string[] Complete(RowReader reader, TableOptions options, int width, ReadNotes notes)
    {
        var place = reader.Place;
        if (options.Names.Count > 0)
        {
            var filled = Sample.Max(row => Array.FindLastIndex(row.Cells, cell => cell.Length > 0)) + 1;
            return options.Names.Count >= Math.Min(filled, width) && options.Names.Count <= Math.Max(width, Names.Length)
                ? [.. options.Names.Select(ColumnName.Clean)]
                : throw place.Error(
                    $"has {filled} columns, but 'names' lists {options.Names.Count}. Name every column, dates included.", "names");
        }

        if (Header is null)
        {
            notes.Warn(
                $"{place} has no header, so its columns are called column1, column2 and so on. "
                + "Name them with 'names', or set 'header_line'.");
        }
        else if (reader.GuessedEncoding && Array.Find(Names, name => !System.Text.Ascii.IsValid(name)) is { } doubtful)
        {
            notes.Warn(
                $"{place} is not UTF-8, so it was read as windows-1252. If the name {Place.Quote(doubtful)} looks wrong, set 'encoding'.");
        }

        var count = Header is null || reader.Separator is null ? Math.Max(width, Names.Length) : Names.Length;
        return [.. Names, .. Enumerable.Repeat("", count - Names.Length)];
    }
}
