using Tailspan.Stages.Testing;
using Tailspan.Stats;

namespace Tailspan.Stages.Simulation;

/// <summary>One row of the table of rejections, and how to find its p-value in a replication's results for each beta.</summary>
internal sealed record Cell(
    TestMethod Method, double Tau, double Beta, string Hypothesis, string Alternative, string? Region, Func<TestResult[][], double> PValue)
{
    public const string TwoSided = "two-sided";

    /// <summary>The significance level.</summary>
    public double Level { get; private init; }

    /// <summary>A scenario's cells, in the order of the table and of a block's counts.</summary>
    public static List<Cell> AllOf(Experiment experiment, Scenario scenario)
    {
        var nulls = scenario.Nulls();
        var cells = new List<Cell>();
        var results = 0;
        foreach (var method in experiment.Methods)
        {
            var taus = PredictorTests.CanSelect(method) ? experiment.Taus : [double.NaN];
            var first = results;
            int Position(int level, int hypothesis) => first + (level * nulls.Length) + hypothesis;

            cells.AddRange(
                from tau in taus.Index()
                from beta in experiment.Betas.Index()
                from tested in nulls.Index()
                from side in Alternatives(tested.Item)
                let position = Position(tau.Index, tested.Index)
                select new Cell(
                    method, tau.Item, beta.Item, tested.Item.Name, side.Name, null, found => side.PValue(found[beta.Index][position])));
            if (experiment.Tail is { } tail && PredictorTests.CanSelect(method))
            {
                cells.AddRange(
                    from beta in experiment.Betas.Index()
                    from family in Families(taus, tail, nulls, Position)
                    select new Cell(method, double.NaN, beta.Item, family.Hypothesis, TwoSided, family.Region, found =>
                        family.Least([.. family.Positions.Select(position => found[beta.Index][position].PValueToCombine)])));
            }

            results += taus.Length * nulls.Length;
        }

        return [.. experiment.Levels.SelectMany(level => cells.Select(cell => cell with { Level = level }))];
    }

    private static (string Name, Func<TestResult, double> PValue)[] Alternatives(Hypothesis hypothesis) =>
        hypothesis.Name == PredictorTests.Joint
            ? [(TwoSided, result => result.PValue)]
            : [(TwoSided, result => result.PValue), ("greater", result => result.PGreater), ("less", result => result.PLess)];

    private static IEnumerable<(string Hypothesis, string Region, int[] Positions, Func<double[], double> Least)> Families(
        double[] taus, double tail, Hypothesis[] nulls, Func<int, int, int> position)
    {
        foreach (var (index, hypothesis) in nulls.Index())
        {
            foreach (var (region, levels) in Regions.Of(taus, tail))
            {
                yield return (hypothesis.Name, region, [.. levels.Select(level => position(level, index))], MultipleTests.simes);
            }
        }

        int[] slopes = [.. from level in taus.Index() from slope in nulls[..^1].Index() select position(level.Index, slope.Index)];
        static double LeastOfHolm(double[] family) => MultipleTests.holm(family).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Min();
        yield return ("any p_adjusted", "all", slopes, LeastOfHolm);
        yield return ("any p_fdr", "all", slopes, MultipleTests.simes);
    }
}
