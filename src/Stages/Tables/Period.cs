using System.Globalization;
using System.Text.RegularExpressions;

namespace Tailspan.Stages.Tables;

/// <summary>One day, week, month, quarter, year or row. Neighbouring periods differ by one in <see cref="Index"/>.</summary>
internal readonly partial record struct Period(Frequency Frequency, int Index) : IComparable<Period>
{
    public DateOnly FirstDay => Frequency switch
    {
        Frequency.Day => DateOnly.FromDayNumber(Index),
        Frequency.Weekday => DateOnly.FromDayNumber((Index / 5 * 7) + (Index % 5)),
        Frequency.Week => DateOnly.FromDayNumber(Index * 7),
        Frequency.Month => new DateOnly(Index / 12, (Index % 12) + 1, 1),
        Frequency.Quarter => new DateOnly(Index / 4, (Index % 4 * 3) + 1, 1),
        Frequency.Year => new DateOnly(Index, 1, 1),
        _ => throw new InvalidOperationException("A row number has no date."),
    };

    public DateOnly LastDay => Frequency is Frequency.Day or Frequency.Weekday ? FirstDay : (this + 1).FirstDay.AddDays(-1);

    public static Period Month(int year, int month) => new(Frequency.Month, (year * 12) + month - 1);

    /// <summary>The period that holds a date. A Saturday or Sunday belongs to the weekday before it.</summary>
    public static Period Containing(DateOnly date, Frequency frequency) => new(frequency, frequency switch
    {
        // Day number 0 is a Monday.
        Frequency.Day => date.DayNumber,
        Frequency.Weekday => (date.DayNumber / 7 * 5) + Math.Min(date.DayNumber % 7, 4),
        Frequency.Week => date.DayNumber / 7,
        Frequency.Month => (date.Year * 12) + date.Month - 1,
        Frequency.Quarter => (date.Year * 4) + ((date.Month - 1) / 3),
        Frequency.Year => date.Year,
        _ => throw new InvalidOperationException("A date has no row number."),
    });

    /// <summary>The last period that is over by the end of a day.</summary>
    public static Period LastEndedBy(DateOnly date, Frequency frequency)
    {
        var period = Containing(date, frequency);
        return period.LastDay <= date ? period : period - 1;
    }

    /// <summary>
    /// Reads a period as a workflow or an output table writes it: 2022-12-31, 2022-W05, 2022-12, 2022Q4, 2022 or a row number,
    /// and near spellings such as 2022M12 and 2022/12. Four digits are a year; <see cref="As"/> turns that into a row where needed.
    /// </summary>
    public static bool TryParse(string text, out Period period)
    {
        period = default;
        var match = Spelling().Match(text.Trim());
        if (!match.Success)
        {
            return false;
        }

        int Part(string name) => match.Groups[name].Success ? int.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : -1;
        var (year, month, day, quarter, week) = (Part("year"), Part("month"), Part("day"), Part("quarter"), Part("week"));
        Period? parsed = (year, month, day, quarter, week) switch
        {
            (-1, _, _, _, _) => new Period(Frequency.Row, Part("row")),
            ( < 1000 or > 9000, _, _, _, _) => null,
            (_, -1, _, -1, -1) => new Period(Frequency.Year, year),
            (_, _, _, >= 1, _) => new Period(Frequency.Quarter, (year * 4) + quarter - 1),
            (_, _, _, _, >= 1) when week <= ISOWeek.GetWeeksInYear(year) =>
                Containing(ISOWeek.ToDateOnly(year, week, DayOfWeek.Monday), Frequency.Week),
            (_, >= 1 and <= 12, -1, _, _) => Month(year, month),
            (_, >= 1 and <= 12, >= 1, _, _) when day <= DateTime.DaysInMonth(year, month) =>
                Containing(new DateOnly(year, month, day), Frequency.Day),
            _ => null,
        };
        period = parsed.GetValueOrDefault();
        return parsed is not null;
    }

    public static Period Parse(string text) =>
        TryParse(text, out var period) ? period : throw new FormatException($"'{text}' is no period.");

    /// <summary>Reads back what <see cref="ToString"/> wrote for a period of a known frequency.</summary>
    public static Period Parse(string text, Frequency frequency) =>
        frequency == Frequency.Row
            ? new Period(frequency, int.Parse(text, CultureInfo.InvariantCulture))
            : Parse(text).As(frequency, atEnd: false)!.Value;

    /// <summary>
    /// This period at another frequency: the one that holds its first day, or its last if <paramref name="atEnd"/>.
    /// Null if only one of the two is dated.
    /// </summary>
    public Period? As(Frequency frequency, bool atEnd) => (Frequency, frequency) switch
    {
        _ when Frequency == frequency => this,
        (Frequency.Year, Frequency.Row) => new Period(frequency, Index),
        (Frequency.Row, _) or (_, Frequency.Row) => null,
        _ => Containing(atEnd ? LastDay : FirstDay, frequency),
    };

    public int CompareTo(Period other) => Math.Sign(this - other);

    public override string ToString() => Frequency switch
    {
        Frequency.Day or Frequency.Weekday => FirstDay.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        Frequency.Week => FormattableString.Invariant($"{ISOWeek.GetYear(FirstDay):0000}-W{ISOWeek.GetWeekOfYear(FirstDay):00}"),
        Frequency.Month => FormattableString.Invariant($"{Index / 12:0000}-{(Index % 12) + 1:00}"),
        Frequency.Quarter => FormattableString.Invariant($"{Index / 4:0000}Q{(Index % 4) + 1}"),
        _ => Index.ToString(CultureInfo.InvariantCulture),
    };

    public static Period Min(Period a, Period b) => a <= b ? a : b;

    public static Period Max(Period a, Period b) => a >= b ? a : b;

    public static Period operator +(Period period, int steps) => period with { Index = period.Index + steps };

    public static Period operator -(Period period, int steps) => period + -steps;

    public static int operator -(Period a, Period b) =>
        a.Frequency == b.Frequency ? a.Index - b.Index : throw new InvalidOperationException($"{a} and {b} differ in frequency.");

    public static bool operator <(Period a, Period b) => a - b < 0;

    public static bool operator >(Period a, Period b) => a - b > 0;

    public static bool operator <=(Period a, Period b) => a - b <= 0;

    public static bool operator >=(Period a, Period b) => a - b >= 0;

    [GeneratedRegex(
        """
        ^(?: (?<year>[0-9]{4}) (?: -?[Qq](?<quarter>[1-4]) | -?[Ww](?<week>[0-9]{1,2})
                                 | (?:[-/:]|-?[Mm])(?<month>[0-9]{1,2}) (?:[-/](?<day>[0-9]{1,2}) (?:[T\ ]00:00(?::00)?Z?)? )? )?
           | (?<year>(?:19|20)[0-9]{2}) (?<month>0[1-9]|1[0-2]) (?<day>[0-9]{2})?
           | (?<row>[0-9]{1,8}) )$
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Spelling();
}
