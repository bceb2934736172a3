namespace Tailspan.Stages.Predictors;

/// <summary>What the stages that make series share.</summary>
internal static class NewSeries
{
    public static void CheckName(string name, string option, OptionCheck check)
    {
        if (string.IsNullOrWhiteSpace(name) || name == "period")
        {
            check.Refuse(option, $"a series cannot be called '{name}'. Choose another name.");
        }
    }

    public static string ListPeriods(Frame frame, IEnumerable<int> rows) =>
        Names.List(rows.Select(row => (frame.First + row).ToString()), most: 6);

    /// <summary>In real time, the last period of the frame's frequency that is over at the origin; otherwise null.</summary>
    public static Period? Present(Frame frame, StageContext context) => context.Origin switch
    {
        { } origin when origin.Frequency == frame.Frequency => origin,
        { Frequency: not Frequency.Row } origin when frame.Frequency != Frequency.Row =>
            Period.LastEndedBy(origin.LastDay, frame.Frequency),
        _ => null,
    };
}
