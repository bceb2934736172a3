namespace Tailspan.Stages.Ingest;

internal static class IngestStages
{
    public static IReadOnlyList<IStage> All { get; } = [];
}
