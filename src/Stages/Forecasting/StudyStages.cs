using Tailspan.Stages.Describing;
using Tailspan.Stages.Predictors;
using Tailspan.Stages.TailRisk;

namespace Tailspan.Stages.Forecasting;

internal static class StudyStages
{
    public static IReadOnlyList<IStage> All { get; } =
    [
        new ReturnsStage(),
        new MacroFactorsStage(),
        new FittedFactorsStage(),
        new TrendStage(),
        new DeriveStage(),
        new DescribeStage(),
        new ForecastStage(),
        new ScoreStage(),
        new TailRiskStage(),
    ];
}
