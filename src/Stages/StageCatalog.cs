using Tailspan.Stages.Forecasting;
using Tailspan.Stages.Ingest;
using Tailspan.Stages.Testing;

namespace Tailspan.Stages;

/// <summary>Every kind of stage, in the order of the reference page.</summary>
internal static class StageCatalog
{
    public static IReadOnlyList<IStage> All { get; } = [.. IngestStages.All, .. StudyStages.All, .. TestingStages.All];
}
