using Tailspan.Stages.Ingest.Resampling;

namespace Tailspan.Stages.Ingest.Reading;

/// <summary>
/// Places a table's rows in periods: in date order, one row to a period, and with an empty period where the file has no row.
/// </summary>
internal sealed class Timeline
{
    /// <summary>Fewer rows than this may fall on the first days of quarters by chance.</summary>
    private const int RowsOfHabit = 6;

    private readonly RawTable table;
    private readonly ReadNotes notes;
    private readonly int[] rows;
    private readonly Period[] periods;

    /// <param name="subset">The rows to use, if not all; at least one.</param>
    /// <param name="wanted">A frequency to take the dates at if they look coarser, as a few scattered months do.</param>
    public Timeline(RawTable table, ReadNotes notes, IEnumerable<int>? subset = null, Frequency? wanted = null)
    {
        (this.table, this.notes) = (table, notes);
        rows = [.. subset ?? Enumerable.Range(0, table.Lines.Count)];
        if (table.Days is not { } days)
        {
            periods = [.. rows.Select((_, index) => new Period(Frequency.Row, index + 1))];
            return;
        }

        Array.Sort(Array.ConvertAll(rows, row => ((long)days[row].DayNumber << 32) + row), rows);
        var frequency = table.Frequency;
        if (wanted < frequency || (wanted == Frequency.Weekday && frequency == Frequency.Day))
        {
            // A quarter dated on its first day would land in its first month, before its value could be known.
            var marksStarts = frequency >= Frequency.Week && rows.Length >= RowsOfHabit
                && rows.All(row => Period.Containing(days[row], frequency).FirstDay == days[row]);
            var finest = marksStarts ? frequency : table.Precision;
            frequency = wanted >= finest
                ? wanted.Value
                : throw table.Place.Error($"is by {Names.Of(finest)}, not by {Names.Of(wanted.Value)}. "
                    + "Use a 'convert' stage to go to a finer frequency.", "frequency");
        }

        periods = Array.ConvertAll(rows, row => Period.Containing(days[row], frequency));
        for (var i = 1; i < rows.Length; i++)
        {
            // Two different days in one period are in order when they are about to be aggregated.
            if (periods[i] == periods[i - 1] && (days[rows[i]] == days[rows[i - 1]] || !(wanted > frequency)))
            {
                throw table.Place.Error(
                    table.Lines[rows[i]],
                    $"{periods[i]} occurs again, after {table.Place.Unit} {table.Lines[rows[i - 1]]}. "
                    + "Keep one row for each period, with a column for each series.");
            }
        }
    }

    public Frequency Frequency => periods[0].Frequency;

    /// <summary>The columns at the file's own frequency or, if <paramref name="frequency"/> is coarser, aggregated to that.</summary>
    public Frame ToFrame(IReadOnlyList<(string Name, NumberColumn Column)> columns, Frequency? frequency = null,
        Aggregation method = Aggregation.Last)
    {
        var coarsening = frequency > Frequency && Frequency != Frequency.Row
            ? new Coarsening(
                Array.ConvertAll(rows, row => table.Days![row]), Frequency, frequency.Value, method, table.Place.ToString(), notes)
            : null;
        var (first, length) = coarsening is null ? (periods[0], periods[^1] - periods[0] + 1) : (coarsening.First, coarsening.Length);
        if ((long)length * Math.Max(10, columns.Count) > Limits.Cells)
        {
            throw table.Place.Error($"runs from {periods[0]} to {periods[^1]}, "
                + $"which makes more than the limit of {Limits.Count(Limits.Cells)} cells. Check those two dates, or keep fewer columns.");
        }

        if (coarsening is null)
        {
            ReportAbsentPeriods();
        }

        var nothing = new double[length];
        Array.Fill(nothing, double.NaN);
        double[] Values(string name, NumberColumn column)
        {
            if (coarsening is not null)
            {
                return coarsening.Apply(name, index => column[rows[index]]);
            }

            var values = (double[])nothing.Clone();
            for (var i = 0; i < rows.Length; i++)
            {
                values[periods[i].Index - first.Index] = column[rows[i]];
            }

            return values;
        }

        return new Frame(first, length, [.. columns.Select(one =>
            new Series(one.Name, one.Column.Fault is null ? Values(one.Name, one.Column) : nothing)
            {
                File = table.Place.File,
                Fault = one.Column.Fault,
            })]);
    }

    private void ReportAbsentPeriods()
    {
        var holes = Enumerable.Range(1, rows.Length - 1).Where(i => periods[i] - periods[i - 1] > 1).ToList();
        if (holes.Count == 0)
        {
            return;
        }

        var spans = holes.Select(i => periods[i] - periods[i - 1] == 2 ? $"{periods[i] - 1}" : $"{periods[i - 1] + 1} to {periods[i] - 1}");
        var text = $"{table.Place} has no row for {Names.List(spans, most: 4)} (the first gap is before {table.Place.Unit} "
            + $"{table.Lines[rows[holes[0]]]}). Those periods are missing; lags still go by date.";

        // Markets close for a few days at a time.
        var areHolidays = Frequency <= Frequency.Weekday && holes.TrueForAll(i => periods[i] - periods[i - 1] <= 6);
        (areHolidays ? notes.Explain : notes.Warn)(text);
    }
}
