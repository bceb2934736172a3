using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Tailspan.Stages.Ingest.Reading;

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
    YearFirst,
}

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>In the order that settles a tie when the separator is guessed.</summary>
internal enum Separator
{
    Tab,
    Semicolon,
    Bar,
    Comma,
    Spaces,

    /// <summary>Two spaces or more, so that a name or a date may hold one.</summary>
    WideSpaces,

    /// <summary>One column.</summary>
    None,
}

/// <summary>What a workflow may say about a file where the file itself does not settle it.</summary>
internal record TableOptions
{
    [Description("The sheet of a workbook, by name or by number from 1. By default, the first that holds a table.")]
    public string? Sheet { get; init; }

    [Description("The file to read inside a zip archive that holds several.")]
    public string? ZipEntry { get; init; }

    [Description("The text's encoding, such as windows-1250 or shift_jis. By default Unicode, or failing that windows-1252.")]
    public string? Encoding { get; init; }

    [Description("What separates the cells of a text file. By default it is found from the first lines.")]
    public Separator? Separator { get; init; }

    [Description("The line or row that holds the columns' names, or 0 if none does. By default it is searched for.")]
    [Range(0, Limits.Lines)]
    public int? HeaderLine { get; init; }

    [Description("Names for all the file's columns in order, dates included: for a file with no header, or in place of its header.")]
    [MayBeEmpty]
    public IReadOnlyList<string> Names { get; init; } = [];

    [Description("The column of dates; or the columns of year and month, year and quarter, or year, month and day; "
        + "or 'none' to number the rows. By default it is searched for.")]
    [MayBeEmpty]
    public IReadOnlyList<string> Date { get; init; } = [];

    [Description("How to read a date such as 01/02/1980. By default the whole column decides.")]
    public DateOrder? DateOrder { get; init; }

    [Description("The decimal mark. By default the numbers decide.")]
    public DecimalMark? Decimal { get; init; }

    [Description("Further marks for a missing value, such as -99.99. An empty cell, '.', NA, NaN, #N/A, ND and null always are.")]
    [MayBeEmpty]
    public IReadOnlyList<string> Missing { get; init; } = [];
}
