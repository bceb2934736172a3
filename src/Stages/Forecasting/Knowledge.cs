using static System.FormattableString;

namespace Tailspan.Stages.Forecasting;

/// <summary>What a forecaster had at one origin.</summary>
/// <param name="Samples">For each target its realised values, each with predictors as old as the newest are now.</param>
/// <param name="Newest">The newest value of each predictor.</param>
/// <param name="Ages">For each predictor, the periods from its newest value to the origin.</param>
internal sealed record Knowledge(Sample[] Samples, double[] Newest, int[] Ages)
{
    /// <param name="context">From <see cref="StageContext.At"/>.</param>
    public static Knowledge Of(ForecastPlan plan, StageContext context)
    {
        var origin = context.Origin!.Value;
        var frame = context.Series(plan.Options.Data);
        var aligned = Array.ConvertAll(plan.Predictors, name => frame.AlignedTo(origin, frame.Get(name, "predictors")));
        if (Array.FindIndex(aligned, predictor => predictor.Age > plan.Options.MaxAge) is >= 0 and var stale)
        {
            throw new StageException(
                Invariant($"the newest value of '{plan.Predictors[stale]}' is that of {origin - aligned[stale].Age}, ")
                + Invariant($"{aligned[stale].Age} periods old. ")
                + "Supply newer data, set 'end', or raise 'max_age'.",
                "max_age");
        }

        Sample Pair(string target)
        {
            // A target that is also a predictor needs two columns, since only the predictor is moved.
            var series = frame.Get(target, "targets");
            var name = Array.Exists(aligned, predictor => predictor.Frame.Series[0].Name == series.Name)
                ? $"{target} (as a target)"
                : target;
            var joined = Frame.Join([frame.With([series with { Name = name }]), .. aligned.Select(predictor => predictor.Frame)]);
            return plan.Pair(joined.Until(origin), name, context) with { Target = target };
        }

        return new Knowledge(
            [.. plan.Options.Targets.Select(Pair)],
            Array.ConvertAll(aligned, predictor => predictor.Frame.At(predictor.Frame.Series[0], origin)),
            Array.ConvertAll(aligned, predictor => predictor.Age));
    }
}
