namespace Tailspan.Stages.Tables;

/// <summary>The length of a period, from finest to coarsest.</summary>
internal enum Frequency
{
    /// <summary>No dates: periods are row numbers from 1.</summary>
    Row,
    Day,

    /// <summary>Monday to Friday, so that Friday is one period before Monday.</summary>
    Weekday,

    /// <summary>ISO weeks, Monday to Sunday.</summary>
    Week,
    Month,
    Quarter,
    Year,
}
