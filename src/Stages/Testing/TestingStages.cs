using Tailspan.Stages.Simulation;

namespace Tailspan.Stages.Testing;

internal static class TestingStages
{
    public static IReadOnlyList<IStage> All { get; } = [new QuantileTestStage(), new QuantileRegressionStage(), new SimulateStage()];
}
