using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Globalization;
using Tailspan.Stages.Ingest.Reading;
using Tailspan.Stages.Ingest.Reading.Cells;

namespace Tailspan.Stages.Ingest.Sources;

internal enum YieldUnits
{
    Percent,
    Decimal,
}

internal sealed record YieldOptions : SourceOptions
{
    [Description("The longest maturity to read, in years. By default, every whole year that the file has.")]
    [Range(1, 99)]
    public int? Maturities { get; init; }

    [Description("How the file writes yields: 4.25 or 0.0425. By default percent; yields that seem to be in other units are refused.")]
    public YieldUnits? Units { get; init; }
}

/// <summary>Month-end zero yields y1, y2 ... from a table with a column for each maturity.</summary>
internal static class YieldTable
{
    /// <summary>A file's largest yield is taken to lie between 0.25% and 25%, so this number tells percent from decimals.</summary>
    private const double Watershed = 0.25;

    /// <summary>The years in a name such as SVENY05; null for any other name, and for a maturity that is not wanted.</summary>
    public static int? Maturity(string name, YieldOptions options, params string[] prefixes)
    {
        var key = ColumnName.Key(name);
        var digits = key.AsSpan(key.AsSpan().LastIndexOfAnyExceptInRange('0', '9') + 1);
        return digits.Length is 1 or 2 && prefixes.Contains(key[..^digits.Length])
            && int.Parse(digits, CultureInfo.InvariantCulture) is var years && years >= 1 && !(years > options.Maturities)
            ? years
            : null;
    }

    /// <summary>The columns that bear one of the prefixes, by maturity.</summary>
    public static List<(string Name, NumberColumn Column)> Columns(RawTable table, YieldOptions options, params string[] prefixes) =>
    [
        .. table.Columns.Select(column => (Years: Maturity(column.Name, options, prefixes), column))
            .Where(one => one.Years is not null)
            .GroupBy(one => one.Years, one => one.column)
            .OrderBy(group => group.Key)
            .Select(group => group.Count() == 1
                ? ($"y{group.Key}", group.First())
                : throw table.Place.Error($"has several columns for {group.Key} years: "
                    + $"{Names.List(group.Select(column => Place.Quote(column.Name)))}. Keep one.")),
    ];

    /// <summary>The last day with a value in each finished month, in the file's units.</summary>
    public static Frame MonthEnds(
        RawTable table, List<(string Name, NumberColumn Column)> columns, ReadNotes notes, IEnumerable<int>? rows = null)
    {
        table.RequireDays();
        columns.ForEach(one => RawTable.Usable(one.Column));
        var frame = new Timeline(table, notes, rows, Frequency.Month).ToFrame(columns, Frequency.Month);
        return frame.Length > 0 ? frame : throw table.Place.Error("holds no finished month. Supply a longer history.");
    }

    /// <summary>Checks that the longest maturity asked for is there.</summary>
    public static Frame Complete(Frame frame, Place place, YieldOptions options) =>
        options.Maturities is { } longest && frame.Find($"y{longest}") is null
        ? throw place.Error(
            $"has no {longest}-year maturity; its longest below that is {frame.Series[^1].Name}. Lower 'maturities'.", "maturities")
        : frame;

    public static Frame Read(RawTable table, List<(string Name, NumberColumn Column)> columns, YieldOptions options, ReadNotes notes)
    {
        var frame = Complete(MonthEnds(table, columns, notes), table.Place, options);

        // Cells with a percent sign have been divided already.
        var hadSigns = columns.TrueForAll(one => one.Column.WasPercent || one.Column.IsEmpty);
        var divisor = hadSigns || options.Units == YieldUnits.Decimal ? 1.0 : 100.0;
        frame = frame.With(
            frame.Series.Select(series => series with { Values = Array.ConvertAll(series.Values, value => value / divisor) }));
        var (largest, column, row) = frame.Series
            .SelectMany(
                (series, column) => series.Values.Select((value, row) => (Size: double.IsNaN(value) ? -1 : Math.Abs(value), column, row)))
            .MaxBy(one => one.Size);
        var where = $"{table.Place}, column {Place.Quote(columns[column].Column.Name)}: "
            + $"the largest yield, in {frame.First + row}, is {(largest * divisor).ToString("G6", CultureInfo.InvariantCulture)}";
        if (largest > 1)
        {
            var cure = divisor == 1 ? "If the yields are in percent, set 'units: percent'" : "Correct it, or list it under 'missing'";
            throw new StageException($"{where}, which would be over 100% a year. {cure}.", "units");
        }

        if (options.Units is null && !hadSigns && largest >= 0 && largest * divisor < Watershed)
        {
            throw new StageException($"{where}, so the yields look like decimals, not percent. "
                + "Set 'units: decimal', or 'units: percent' if they really are so low.", "units");
        }

        if (largest > Watershed)
        {
            notes.Warn($"{where}, which is over 25% a year. Check it, and 'units'.");
        }

        return frame;
    }
}
