using Tailspan.Stages.Reporting.Typesetting;

namespace Tailspan.Stages.Reporting.Sections;

internal static class SimulationTables
{
    private const string TwoSided = Simulation.Cell.TwoSided;

    public static IEnumerable<ResultTable> Of(Slice all, Slice designs)
    {
        var level = all.Number("level");
        var counts = all.Values("replications");
        var samples = counts.Length == 1 ? Digits.Plain(counts[0]) : $"up to {Digits.Plain(counts[^1])}";
        var caption = $"The percentage of {samples} samples in which the test rejects at {Digits.Percent(level)}, with its Monte Carlo standard error in parentheses. ";
        const string TooLarge = " Bold is more than three standard errors above the nominal level.";

        var single = all.Where("region", "");
        var taus = Levels.Few(single.Values("tau"));
        List<Group> ByLevel(Slice rows) =>
        [
            .. taus.Select(tau => new Group(Digits.Plain(tau), rows.Where("tau", tau))),
            .. single.Numbers("tau").Any(double.IsNaN) ? [new Group("Mean", rows.Where("tau", double.NaN))] : Array.Empty<Group>(),
        ];
        foreach (var (alternative, rows) in single.By("alternative"))
        {
            var (suffix, tests) = alternative == TwoSided ? ("", "two-sided tests") : ($"-{alternative}", $"one-sided tests against a {(alternative == "less" ? "negative" : "positive")} slope");
            yield return Rates($"size{suffix}", $"Size of the {tests}", caption + "Columns are quantiles." + TooLarge, rows.Where("beta", 0), ByLevel)
                with
            { IsDetail = alternative != TwoSided };
            yield return Rates($"power{suffix}", $"Power of the {tests}", caption + "Columns are quantiles.", rows.Where("beta", beta => beta != 0), ByLevel)
                with
            { IsDetail = true };
        }

        var combined = all.Without("region", "");
        var regions = combined.Names("region");
        yield return Rates("combined", "Size and power over ranges of quantiles", caption + "Columns are ranges." + TooLarge, combined, rows =>
            [.. regions.Select(region => new Group(region, rows.Where("region", region)))]);
        yield return Designs(designs);
    }

    private static ResultTable Rates(string name, string title, string caption, Slice rates, Func<Slice, List<Group>> columns)
    {
        var betas = rates.Values("beta");
        var keys = betas.Any(beta => beta != 0) ? 4 : 3;
        var rows =
            from design in rates.By("design")
            from hypothesis in design.Rows.By("hypothesis")
            from method in hypothesis.Rows.By("method")
            from beta in betas
            select new ResultRow(
                new[] { design.Name, hypothesis.Name, method.Name, Digits.Plain(beta) }[..keys],
                columns(method.Rows.Where("beta", beta)).Select(column => Rate(column.Rows)).ToArray());
        string[] headings = ["Design", "Hypothesis", "Method", "Slope"];
        return new ResultTable(name, title, caption, headings[..keys], [.. columns(rates).Select(column => column.Name)], rows);
    }

    private static Cell Rate(Slice row)
    {
        var (rate, level) = (row.Number("rate"), row.Number("level"));
        return new Cell(
            double.IsNaN(rate) ? "" : $"{Digits.Fixed(100 * rate, 1)} ({Digits.Fixed(100 * row.Number("std_error"), 1)})",
            row.Number("beta") == 0 && rate > level + (3 * Math.Sqrt(level * (1 - level) / row.Number("replications"))));
    }

    private static ResultTable Designs(Slice designs)
    {
        (string Column, string Heading, int? Decimals)[] facts =
        [
            ("rows", "Rows", null), ("horizon", "Horizon", null), ("rho", "Root", 3), ("correlation", "Correlation", 2), ("beta_weight", "Weight", null),
            ("degrees", "Student df", null), ("arch", "ARCH", null), ("garch", "GARCH", null),
        ];
        var used = Array.FindAll(facts, fact => designs.Values(fact.Column).Any(value => value != 0));
        static string Show(double value, int? decimals) => !double.IsFinite(value) ? "" : decimals is { } count ? Digits.Fixed(value, count) : Digits.Plain(value);
        var rows =
            from design in designs.By("design")
            from predictor in design.Rows.By("predictor")
            select new ResultRow([design.Name, predictor.Name], used.Select(fact => Show(predictor.Rows.Number(fact.Column), fact.Decimals)));
        return new ResultTable(
            "designs",
            "The simulated processes",
            "Each predictor's autoregressive root, and the correlation of its shock with the target's. Its true slope is the stated slope times its weight.",
            ["Design", "Predictor"],
            [.. used.Select(fact => fact.Heading)],
            rows)
        { IsDetail = true };
    }
}
