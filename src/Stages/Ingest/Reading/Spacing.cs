namespace Tailspan.Stages.Ingest.Reading;

/// <summary>What the distances between dates say about their frequency.</summary>
internal static class Spacing
{
    /// <param name="days">In any order; at least one.</param>
    /// <param name="finest">What the dates' spelling allows: 1980-01 is never a day.</param>
    public static Frequency FrequencyOf(IEnumerable<DateOnly> days, Frequency finest)
    {
        var sorted = Distinct(days);
        var gaps = new int[sorted.Length - 1];
        for (var i = 0; i < gaps.Length; i++)
        {
            gaps[i] = sorted[i + 1] - sorted[i];
        }

        Array.Sort(gaps);
        var only = DateOnly.FromDayNumber(sorted[0]);
        var (usual, least) = gaps.Length > 0
            ? (gaps[(gaps.Length - 1) / 2], gaps[0])
            : only.Day == 1 || only.AddDays(1).Day == 1 ? (30, 30) : (1, 1);
        var frequency = (usual, least) switch
        {
            ( >= 350, >= 350) => Frequency.Year,
            ( >= 80, >= 80) => Frequency.Quarter,
            ( >= 26, _) => Frequency.Month,
            ( >= 6, _) => Frequency.Week,

            // Day number 0 is a Monday.
            _ => Array.Exists(sorted, day => day % 7 >= 5) ? Frequency.Day : Frequency.Weekday,
        };
        return frequency > finest ? frequency : finest;
    }

    /// <summary>The share of the periods from the first date to the last that have one.</summary>
    public static double Density(IReadOnlyList<DateOnly> days, Frequency finest)
    {
        var frequency = FrequencyOf(days, finest);
        var periods = days.Select(day => Period.Containing(day, frequency).Index).ToHashSet();
        return periods.Count / (periods.Max() - periods.Min() + 1.0);
    }

    private static int[] Distinct(IEnumerable<DateOnly> days)
    {
        var numbers = days.Select(day => day.DayNumber).ToHashSet().ToArray();
        Array.Sort(numbers);
        return numbers;
    }
}
