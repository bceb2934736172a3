using Tailspan.Stats;

namespace Tailspan.Stages.Forecasting;

/// <summary>All that one model gives for one target.</summary>
/// <param name="Sample">The rows of the in-sample fit.</param>
/// <param name="Selections">Oldest first. The in-sample fit uses the last.</param>
/// <param name="Forecasts">For each origin the quantile at each level, not yet rearranged.</param>
internal sealed record Track(
    Model Model, Sample Sample, IReadOnlyList<Selection> Selections, SelectedFit Fit, Period[] Origins, double[][] Forecasts);
