using Tailspan.Stages.Predictors;
using Tailspan.Stages.Tests.Forecasting;
using static Tailspan.Stages.Tests.Forecasting.Monthly;

namespace Tailspan.Stages.Tests.Predictors;

public class BondPredictorTests
{
    private readonly StageRig rig = new();

    // Origin: by hand, on a curve that stays at y1 = 4% and y2 = 5%, with a bill rate of 2.4%.
    [Theory]
    [InlineData(nameof(ReturnDefinition.Paper), 0.02, 1, true)]
    [InlineData(nameof(ReturnDefinition.Annual), 0.02, 12, false)]
    [InlineData(nameof(ReturnDefinition.Monthly), 0.1 - (23.0 / 12 * 0.59 / 12) - 0.002, 1, false)]
    [InlineData(nameof(ReturnDefinition.Spread), 0.01, 1, true)]
    public void A_return_carries_its_holding_period_and_says_if_it_cannot_be_earned(
        string definition, double expected, int horizon, bool unearnable)
    {
        var stage = Returns(
            0.04, 0.05, options => options with { Definition = Enum.Parse<ReturnDefinition>(definition), BillRate = "bill" });
        Assert.Equal(expected, stage.Values("rx2")[^1], 1e-14);
        Assert.Equal(0.06, stage.Values("f2")[0], 1e-14);
        Assert.Equal(horizon, stage.Series.Find("rx2")!.Horizon);
        Assert.Equal(unearnable, stage.Notes.Labels.Exists(label => label.Name == "unearnable"));
    }

    [Fact]
    public void Yields_that_are_implausible_in_their_declared_units_are_doubted()
    {
        Assert.Contains("peaks at 90% a year", Returns(0.1, 0.9, options => options).Notes.Warnings[^1]);
        Assert.Contains(
            "peaks at 0.05% a year", Returns(0.04, 0.05, options => options with { YieldUnits = RateUnits.Percent }).Notes.Warnings[^1]);
        Assert.Empty(Returns(0.04, 0.16, options => options).Notes.Warnings);
    }

    [Fact]
    public void Yields_in_percent_are_refused_until_declared()
    {
        Assert.Equal("yield_units", Assert.Throws<StageException>(() => Returns(4, 5, options => options)).Option);
        Assert.Equal(0.02, Returns(4, 5, options => options with { YieldUnits = RateUnits.Percent }).Values("rx2")[^1], 1e-14);
    }

    [Fact]
    public void Monthly_returns_need_a_bill_rate() => Assert.Contains(
        "bill_rate",
        Assert.Throws<StageException>(() => Returns(0.04, 0.05, options => options with { Definition = ReturnDefinition.Monthly })).Message,
        StringComparison.Ordinal);

    [Fact]
    public void A_trend_spreads_growth_over_a_missing_month_and_warns()
    {
        // Origin: by hand. The level doubles each month, so the trend is log 2 times 1 - 0.9^t.
        var data = rig.Given("data", Of(("cpi", [1, 2, double.NaN, 8])));
        var stage = rig.Run("ti", new TrendStage(), new TrendOptions { Data = [data], Series = "cpi", As = "ti" });
        AssertClose([double.NaN, 0.1 * Math.Log(2), 0.19 * Math.Log(2), 0.271 * Math.Log(2)], stage.Values("ti"));
        Assert.Contains("'cpi' has no value for 2000-03", Assert.Single(stage.Notes.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_factor_is_dated_as_its_predictors_and_runs_past_the_fit()
    {
        // Origin: the returns are built as 1 + 2a, two months later.
        var a = Noise("a", 40);
        var stage = Factors(a, Noise("b", 40), ("f", new FactorOptions { Predictors = ["a", "b"] }));
        AssertClose([.. a.Select(value => 1 + (2 * value))], stage.Values("f"));
    }

    [Fact]
    public void Nearly_collinear_factors_are_named()
    {
        var stage = Factors(
            Noise("a", 40),
            Noise("b", 40),
            ("ln1", new FactorOptions { Predictors = ["a"] }),
            ("ln2", new FactorOptions { Predictors = ["a", "b"] }));
        Assert.Contains("'ln1' and 'ln2' are nearly collinear", Assert.Single(stage.Notes.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Bic_never_gives_the_same_factor_twice()
    {
        // Origin: the returns are built from a alone, and are exact, so any subset without it is far worse.
        var stage = Factors(
            Noise("a", 40),
            Noise("b", 40),
            ("first", new FactorOptions { Predictors = ["a"] }),
            ("second", new FactorOptions { Predictors = ["b", "a"], Select = SubsetRule.Bic }));
        Assert.Equal(["intercept", "a", "intercept", "b", "a"], stage.Table("weights").Texts("term"));
    }

    [Fact]
    public void A_collinear_predictor_of_a_factor_is_named()
    {
        var error = Assert.Throws<StageException>(
            () => Factors(Noise("a", 40), Noise("a", 40), ("f", new FactorOptions { Predictors = ["a", "b"] })));
        Assert.Contains("Predictor 'b'", error.Message, StringComparison.Ordinal);
        Assert.Equal("factors.f.predictors", error.Option);
    }

    [Fact]
    public void Macro_factors_transform_the_panel_and_say_what_they_fill_and_leave_out()
    {
        // Origin: after their codes the first three series are the same shock, so the component is that shock, standardised.
        var shock = Noise("shock", 60);
        double[] walk = [.. shock.Select((_, month) => shock[..(month + 1)].Sum())];
        double[] spiked = [.. shock.Select((value, month) => month == 30 ? 1e4 : value)];
        Series[] panel =
        [
            new("level", spiked) { Transform = 1 },
            new("difference", walk) { Transform = 2 },
            new("growth", Array.ConvertAll(walk, Math.Exp)) { Transform = 5 },
            new("flat", new double[60]) { Transform = 1 },
            new("unwanted", Noise("other", 60)) { Transform = 1 },
        ];
        var data = rig.Given("data", new Frame(Month(1), 60, panel));
        var stage = rig.Run(
            "macro",
            new MacroFactorsStage(),
            new MacroFactorsOptions { Data = [data], Count = 1, Exclude = ["unwanted"], Tolerance = 1e-14 });

        var (mean, deviation) = (shock[2..].Average(), Stats.Moments.standardDeviation(shock[2..]));
        Assert.Equal(Month(3), stage.Series.First);
        AssertClose([.. shock[2..].Select(value => (value - mean) / deviation)], stage.Values("m1"), 1e-5);
        Assert.Collection(
            stage.Notes.Warnings,
            warning => Assert.Contains("'flat'", warning, StringComparison.Ordinal),
            warning => Assert.StartsWith("1 of the panel's 174 values", warning, StringComparison.Ordinal));
    }

    private Upstream Returns(double one, double two, Func<ReturnsOptions, ReturnsOptions> change)
    {
        static double[] Steady(double rate) => [.. Enumerable.Repeat(rate, 13)];
        var data = rig.Given("data", Of(("y1", Steady(one)), ("y2", Steady(two)), ("bill", Steady(2.4))));
        return rig.Run("returns", new ReturnsStage(), change(new ReturnsOptions { Data = [data], Maturities = [2] }));
    }

    private Upstream Factors(double[] a, double[] b, params (string Name, FactorOptions Options)[] factors)
    {
        double[] returns = [.. a.Select((_, month) => month is < 2 or >= 30 ? 99 : 1 + (2 * a[month - 2]))];
        var data = rig.Given("data", Of(("rx", returns), ("a", a), ("b", b)));
        return rig.Run(
            "factors",
            new FittedFactorsStage(),
            new FittedFactorsOptions { Data = [data], Targets = ["rx"], Horizon = 2, End = Month(30), Factors = factors.ToDictionary() });
    }
}
