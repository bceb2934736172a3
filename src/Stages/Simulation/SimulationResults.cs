using Tailspan.Stages.Testing;
using Tailspan.Stats;
using static System.FormattableString;

namespace Tailspan.Stages.Simulation;

internal sealed record RejectionRate(Scenario Scenario, Cell Cell, int Rejected, int Tested)
{
    public double Rate => (double)Rejected / Tested;
}

/// <summary>A simulation's tables and sentences.</summary>
internal static class SimulationResults
{
    public static void Write(Experiment experiment, IReadOnlyList<RejectionRate> rates, StageContext context)
    {
        context.Write("rejections", Table.Of(rates)
            .Text("design", row => row.Scenario.Name)
            .Text("method", row => Names.Of(row.Cell.Method))
            .Number("tau", row => row.Cell.Tau)
            .Number("beta", row => row.Cell.Beta)
            .Text("hypothesis", row => row.Cell.Hypothesis)
            .Text("alternative", row => row.Cell.Alternative)
            .Number("rate", row => row.Rate)
            .Number("std_error", row => Math.Sqrt(row.Rate * (1 - row.Rate) / row.Tested))
            .Number("replications", row => row.Tested)
            .Text("region", row => row.Cell.Region)
            .Number("level", row => row.Cell.Level)
            .Text("reconstructed", row => TestTables.Mark(row.Cell.Method))
            .Build());
        context.Write("designs", DesignTable(experiment));

        context.Label("synthetic", "Rejection rates come from simulated samples.");
        TestFindings.Label(experiment.Methods, experiment.Scenarios.Any(scenario => scenario.Settings(0, "").OverlapLags > 0), context);
        var summarised =
            rates.Where(row => row.Cell is { Alternative: Cell.TwoSided, Region: null } && row.Cell.Level == experiment.Levels[^1]);
        foreach (var group in summarised.GroupBy(row => (row.Scenario.Name, row.Cell.Method)))
        {
            var (subject, fewest) = ($"{group.Key.Name}, {TestFindings.Cite(group.Key.Method)}", group.Min(row => row.Tested));
            if (fewest < experiment.Replications)
            {
                context.Warn(Invariant($"{subject}: up to {experiment.Replications - fewest} of {experiment.Replications} samples gave ")
                    + "no result, and are left out of the rates.");
            }

            if (group.Where(row => row.Tested > 0).ToList() is [_, ..] tested)
            {
                context.Find($"{subject}: {string.Join("; ", Size(tested, context).Concat(Power(tested)))}.");
            }
        }
    }

    private static IEnumerable<string> Size(List<RejectionRate> rates, StageContext context)
    {
        var nulls = rates.Where(row => row.Cell.Beta == 0).ToList();
        if (nulls.MaxBy(row => row.Rate) is not { } worst)
        {
            return [];
        }

        // Chernoff's bound on the chance that the largest of this many rates strays so far, however few the replications.
        var level = worst.Cell.Level;
        static double Entropy(double share, double expected) => share == 0 ? 0 : share * Math.Log(share / expected);
        var chance = nulls.Count * Math.Exp(-worst.Tested * (Entropy(worst.Rate, level) + Entropy(1 - worst.Rate, 1 - level)));
        var isTooLarge = worst.Rate > level && chance < 0.05;
        var method = Names.Of(worst.Cell.Method);
        context.Measure($"{method}.{worst.Scenario.Name}.largest_size", worst.Rate);
        context.Conclude($"{method}, {worst.Scenario.Name}: does it reject a true null too often?", isTooLarge ? "yes" : "not detectably");
        var place = worst.Cell.Hypothesis + (double.IsNaN(worst.Cell.Tau) ? "" : Invariant($" at {worst.Cell.Tau}"));
        var verdict = isTooLarge ? $"too often, most for {place}" : "no more than chance explains";
        return [Invariant($"rejects a true null in {Extent(nulls)} of samples at the {level * 100:G4}% level, {verdict}")];
    }

    private static IEnumerable<string> Power(List<RejectionRate> rates)
    {
        var beta = rates.Select(row => row.Cell.Beta).MaxBy(Math.Abs);
        var falseNulls = rates.Where(row => row.Cell.Beta == beta && IsFalse(row)).ToList();
        return beta == 0 || falseNulls.Count == 0 ? [] : [Invariant($"power {Extent(falseNulls)} at beta = {beta}")];

        static bool IsFalse(RejectionRate row) => row.Scenario.Predictors.Zip(row.Scenario.Process.BetaWeights)
            .Any(pair => pair.Second != 0 && (row.Cell.Hypothesis == pair.First || row.Cell.Hypothesis == PredictorTests.Joint));
    }

    private static string Extent(List<RejectionRate> rates)
    {
        var (least, most) = (100 * rates.Min(row => row.Rate), 100 * rates.Max(row => row.Rate));
        return least == most ? Invariant($"{most:F1}%") : Invariant($"{least:F1}-{most:F1}%");
    }

    private static Table DesignTable(Experiment experiment) =>
        Table.Of(experiment.Scenarios.SelectMany(
            scenario => scenario.Predictors.Select((name, index) => (scenario.Name, Predictor: name, scenario.Process, Index: index))))
            .Text("design", row => row.Name)
            .Text("predictor", row => row.Predictor)
            .Number("rows", row => row.Process.Rows)
            .Number("horizon", row => row.Process.Horizon)
            .Number("rho", row => row.Process.Rho[row.Index])
            .Number("correlation", row => Correlation(row.Process, row.Index))
            .Number("beta_weight", row => row.Process.BetaWeights[row.Index])
            .Number("degrees", row => row.Process.StudentDegrees)
            .Number("arch", row => row.Process.Arch)
            .Number("garch", row => row.Process.Garch)
            .Build();

    private static double Correlation(SimulationDesign process, int index) =>
        process.Gamma[index] / Math.Sqrt(
            process.Noise.Select(column => column[index]).Append(process.Gamma[index]).Sum(loading => loading * loading));
}
