using Tailspan.Stages.Describing;
using Tailspan.Stages.Forecasting;
using Tailspan.Stages.Ingest.Resampling;
using Tailspan.Stages.Ingest.Sources;
using Tailspan.Stages.Predictors;
using Tailspan.Stages.Simulation;
using Tailspan.Stages.TailRisk;
using Tailspan.Stages.Testing;

namespace Tailspan.Stages;

/// <summary>Every kind of stage, in the order of the reference page.</summary>
internal static class StageCatalog
{
    public static IReadOnlyList<IStage> All { get; } =
    [
        new ReadStage(),
        new FedYieldCurveStage(),
        new FamaBlissStage(),
        new FredStage(Environment.GetEnvironmentVariable),
        new FredMdStage(),
        new TreasuryDebtStage(),
        new LudvigsonNgStage(),
        new ConvertStage(),
        new SpliceStage(),
        new ReturnsStage(),
        new MacroFactorsStage(),
        new FittedFactorsStage(),
        new TrendStage(),
        new DeriveStage(),
        new DescribeStage(),
        new QuantileTestStage(),
        new QuantileRegressionStage(),
        new ForecastStage(),
        new ScoreStage(),
        new TailRiskStage(),
        new SimulateStage(),
    ];
}
