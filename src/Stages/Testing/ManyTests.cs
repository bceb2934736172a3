using Tailspan.Stats;

namespace Tailspan.Stages.Testing;

/// <summary>
/// The families over which one method's p-values for one target, by level and then by hypothesis, are adjusted and combined.
/// </summary>
internal static class ManyTests
{
    /// <summary>The single slopes at all levels are one family. Each other hypothesis, over its levels, is a family of its own.</summary>
    public static double[][] Adjust(TestResult[][] levels, int predictors, Func<double[], double[]> adjust)
    {
        var adjusted = levels.Select(level => new double[level.Length]).ToArray();
        var places = from level in levels.Index() from result in level.Item.Index() select (Level: level.Index, result.Index);
        foreach (var family in places.GroupBy(place => Math.Max(place.Index, predictors - 1)))
        {
            foreach (var (place, p) in family.Zip(adjust([.. family.Select(place => levels[place.Level][place.Index].PValueToCombine)])))
            {
                adjusted[place.Level][place.Index] = p;
            }
        }

        return adjusted;
    }

    /// <summary>For each hypothesis and region, the p-value of "it holds at every level there".</summary>
    public static IEnumerable<(string Hypothesis, string Region, int Levels, double PValue)> Combine(
        TestResult[][] levels, QuantileTestOptions options) =>
        from tested in levels[0].Index()
        from region in Regions.Of(options.Quantiles.Values, options.Tail)
        let family = region.Levels.Select(level => levels[level][tested.Index].PValueToCombine).ToArray()
        select (tested.Item.Hypothesis, region.Name, family.Count(double.IsFinite), MultipleTests.simes(family));
}
