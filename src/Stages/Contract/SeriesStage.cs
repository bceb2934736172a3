namespace Tailspan.Stages.Contract;

/// <summary>A stage whose result is a <see cref="Frame"/>, which others name under <c>data:</c>.</summary>
internal interface IGivesSeries : IStage;

internal interface ISeriesStage : IGivesSeries
{
    Frame Compute(object options, StageContext context);
}

/// <summary>
/// Series made from other series. A real-time forecast calls the same function again at every origin, with inputs that hold only
/// what was known then, so a stage cannot look ahead by mistake.
/// </summary>
internal abstract class SeriesStage<TOptions> : Stage<TOptions>, ISeriesStage
    where TOptions : class
{
    Frame ISeriesStage.Compute(object options, StageContext context) => Compute((TOptions)options, context);

    protected abstract Frame Compute(TOptions options, StageContext context);

    protected sealed override void Run(TOptions options, StageContext context) => context.WriteSeries(Compute(options, context));
}
