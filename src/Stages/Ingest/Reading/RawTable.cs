using Tailspan.Stages.Ingest.Reading.Cells;
using Tailspan.Stages.Ingest.Reading.Rows;

namespace Tailspan.Stages.Ingest.Reading;

/// <summary>What a source wants of a table, so that nothing else is parsed or kept.</summary>
internal sealed record TableRequest
{
    /// <summary>The columns to read as numbers, by name.</summary>
    public Func<string, bool> Numbers { get; init; } = _ => true;

    /// <summary>The columns to keep as text, by <see cref="ColumnName.Key"/>.</summary>
    public IReadOnlyList<string> Texts { get; init; } = [];

    /// <summary>Rows between the header and the data that the source will use, by the key of what stands in place of their date.</summary>
    public IReadOnlyList<string> LabelledRows { get; init; } = [];

    /// <summary>The publisher's habit, for dates that fit either order.</summary>
    public DateOrder? CustomaryOrder { get; init; }
}

/// <summary>A table's rows in file order, with their dates and numbers read but not yet placed in periods.</summary>
/// <param name="Header">The name of every column, kept or not.</param>
/// <param name="Days">Each row's date; null if the table has none.</param>
/// <param name="Precision">The shortest period that the dates' spelling can tell apart.</param>
internal sealed record RawTable(Place Place, IReadOnlyList<string> Header, IReadOnlyList<int> Lines, DateOnly[]? Days, Frequency Precision)
{
    /// <summary>Judged from all the rows, since one bond or one vintage among them may have too few to tell.</summary>
    public Frequency Frequency { get; } = Days is null ? Frequency.Row : Spacing.FrequencyOf(Days, Precision);

    public required IReadOnlyList<NumberColumn> Columns { get; init; }

    public required IReadOnlyDictionary<string, List<string>> Texts { get; init; }

    public required IReadOnlyDictionary<string, KeptRow> LabelledRows { get; init; }

    public static RawTable Read(SourceFile file, TableOptions options, TableRequest request, ReadNotes notes)
    {
        try
        {
            using var reader = FileFormat.Open(file, options, notes);
            return new TableScanner(reader, options, request, notes).Scan();
        }
        catch (InvalidDataException)
        {
            throw new Place(file.Name).Error("is a damaged archive, or was cut short. Fetch or pack it again.");
        }
        catch (OutOfMemoryException)
        {
            // The workbook and JSON libraries hold a whole cell, row or document, however large or damaged it is.
            throw new Place(file.Name).Error("is damaged, or needs more memory than there is. Save the table alone as CSV.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new Place(file.Name).Error(
                $"cannot be read: {error.Message} Close any program that has it open, and check its permissions.");
        }
    }

    /// <summary>The dates of a table that must have them.</summary>
    public DateOnly[] RequireDays() => Days ?? throw Place.Error("has no column of dates. If it does, name it in 'date'.", "date");

    /// <summary>The first column with one of these keys; null if there is none, and an error if it cannot be used.</summary>
    public NumberColumn? Find(params string[] keys) =>
        Columns.FirstOrDefault(column => keys.Contains(ColumnName.Key(column.Name))) is { } found ? Usable(found) : null;

    public static NumberColumn Usable(NumberColumn column) =>
        column.Fault is null ? column : throw new StageException(column.Fault, "file");

    /// <summary>The error for a table that lacks a publisher's columns.</summary>
    public StageException Lacks(string what) =>
        Place.Error($"has no {what}; its columns are {Names.List(Header.Select(name => Place.Quote(name)), most: 8)}. "
            + "Check that it is the right file. Any other table goes through 'read'.");
}
