using Tailspan.Stats;
using static System.FormattableString;

namespace Tailspan.Stages.Testing;

/// <summary>Puts the results of the tests into sentences, conclusions and headline numbers.</summary>
internal static class TestFindings
{
    public static void Note(QuantileTestOptions options, IReadOnlyList<TargetTests> targets, StageContext context)
    {
        foreach (var method in options.Methods)
        {
            foreach (var target in targets)
            {
                Note(options, method, target.Sample.Target, target.Results[method], context);
            }
        }

        Label(options.Methods, targets.Any(target => target.Settings.OverlapLags > 0), context);
    }

    /// <summary>Marks the results that are not the published methods as they stand.</summary>
    public static void Label(IEnumerable<TestMethod> methods, bool usesOverlap, StageContext context)
    {
        foreach (var text in methods.Select(PredictorTests.Reconstruction).OfType<string>())
        {
            context.Label("reconstructed", text);
        }

        if (usesOverlap)
        {
            context.Label("overlap variance", "Variances are widened for overlapping targets. That is this project's extension, "
                + "checked by simulation and not part of the paper.");
        }
    }

    /// <summary>A method's name as sentences show it.</summary>
    public static string Cite(TestMethod method) => Names.Of(method) + (PredictorTests.IsReconstructed(method) ? " (reconstructed)" : "");

    private static void Note(QuantileTestOptions options, TestMethod method, string target, TestResult[][] levels, StageContext context)
    {
        var clauses = new List<string>();
        foreach (var (index, name) in levels[0].Select(result => result.Hypothesis).Index())
        {
            bool IsSignificant(int level) => levels[level][index].PValue < options.Level;
            string Where(int most) => PredictorTests.CanSelect(method)
                ? QuantileRanges.Describe(options.Quantiles.Values, IsSignificant, most)
                : IsSignificant(0) ? "the mean" : "not at the mean";

            context.Conclude(
                Invariant($"{Names.Of(method)}, {target}: where is {name} significant at {options.Level}?"), Where(int.MaxValue));
            if (method == options.Methods[0])
            {
                context.Measure($"{Names.Of(method)}.{target}.{name}.significant", Enumerable.Range(0, levels.Length).Count(IsSignificant));
            }

            // With one predictor the joint test repeats the marginal one.
            if (index != 1 || options.Predictors.Count > 1)
            {
                var isRestriction = index > options.Predictors.Count;
                var subject = isRestriction ? $"'{name}'" : name == PredictorTests.Joint ? "all jointly" : name;
                var verdict = (isRestriction, IsSignificant(0)) switch
                {
                    _ when PredictorTests.CanSelect(method) => $"{(isRestriction ? "rejected at" : "at")} {Where(most: 4)}",
                    (true, var isRejected) => isRejected ? "rejected" : "not rejected",
                    (false, var isSignificant) => isSignificant ? "yes" : "no",
                };
                clauses.Add($"{subject} {verdict}");
            }
        }

        context.Find(Invariant($"{target}, significant at {options.Level * 100:G4}% by {Cite(method)}: {string.Join("; ", clauses)}."));
    }
}
