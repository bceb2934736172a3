namespace Tailspan.Stages.Forecasting;

internal static class StudyStages
{
    public static IReadOnlyList<IStage> All { get; } = [];
}
