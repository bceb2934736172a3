using System.Globalization;

namespace Tailspan.Stages.Ingest.Reading;

/// <summary>
/// Sizes far above real use, past which a file is refused before it can exhaust 1 GB of memory. docs/files.md states them.
/// </summary>
internal static class Limits
{
    /// <summary>Of a file, of what it unpacks to, and of a download.</summary>
    public const long FileBytes = 500_000_000;

    /// <summary>Of what cannot be read as a stream: JSON, an xls workbook, a packed workbook, and an xlsx workbook's shared text.</summary>
    public const long InMemoryBytes = 50_000_000;

    /// <summary>Of what an xlsx workbook unpacks to: some five million cells.</summary>
    public const long WorkbookBytes = 200_000_000;

    /// <summary>Of the list of names in a zip archive.</summary>
    public const long ZipDirectoryBytes = 2_000_000;

    public const int Lines = 2_000_000;
    public const int LineLength = 1_000_000;
    public const int Columns = 10_000;

    /// <summary>Rows, or periods, times the columns that are kept.</summary>
    public const long Cells = 20_000_000;

    /// <summary>The same, summed over the vintages of one source.</summary>
    public const long VintageCells = 60_000_000;

    /// <summary>The header and the first rows of data must lie within so many lines that are not empty.</summary>
    public const int HeadLines = 300;

    /// <summary>The file, unless it is too large.</summary>
    public static SourceFile Admit(SourceFile file) =>
        (File.ResolveLinkTarget(file.Path, returnFinalTarget: true) as FileInfo ?? new FileInfo(file.Path)).Length <= FileBytes
        ? file
        : throw new Place(file.Name).Error(
            $"is larger than {Size(FileBytes)}, which is the limit. Keep only the rows and columns that you need.");

    public static string Count(long number) => number.ToString("N0", CultureInfo.InvariantCulture);

    public static string Size(long bytes) => $"{Count(bytes / 1_000_000)} MB";
}
