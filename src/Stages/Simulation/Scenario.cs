using Tailspan.Stages.Testing;
using Tailspan.Stats;

namespace Tailspan.Stages.Simulation;

/// <summary>A design with every number settled, and the tuning of the tests that run on it.</summary>
internal sealed record Scenario(string Name, IReadOnlyList<string> Predictors, SimulationDesign Process, ScenarioTuning Tuning)
{
    public TestSettings Settings(long seed, string stage) =>
        PredictorTests.Settings(Tuning, Predictors, Process.Horizon, seed, $"{stage}/{Name}");

    public Hypothesis[] Nulls() => [.. Hypotheses.marginal([.. Predictors]), Hypotheses.joint(Predictors.Count)];
}

internal sealed record ScenarioTuning(
    bool Standardize, DensityOptions Density, InstrumentOptions Instrument, bool Overlap, int? OverlapLags, RivalOptions Rivals)
    : ITuning;
