using Tailspan.Stages.Predictors;
using Tailspan.Stages.Tests.Forecasting;
using static Tailspan.Stages.Tests.Forecasting.Monthly;

namespace Tailspan.Stages.Tests.Predictors;

public class DeriveTests
{
    private const double Missing = double.NaN;

    // Origin: every expected value is worked by hand from x = 1, 2, 4, 8 and `S&P 500` = 3, missing, 0, -1.
    [Theory]
    [InlineData("1 + 2 * x - x / 4", 2.75, 4.5, 8, 15)]
    [InlineData("-x^2", -1, -4, -16, -64)]
    [InlineData("2^3^2 / x - 1e2 - .5", 411.5, 155.5, 27.5, -36.5)]
    [InlineData("(x - 2) * x^-1", -1, 0, 0.5, 0.75)]
    [InlineData("lag(x)", Missing, 1, 2, 4)]
    [InlineData("diff(log(x), 2) / log(2)", Missing, Missing, 2, 2)]
    [InlineData("mean(x, 2) + sum(x, 3)", Missing, Missing, 10, 20)]
    [InlineData("abs(`S&P 500`) + sqrt(x * x) * exp(0)", 4, Missing, 4, 9)]
    [InlineData("\"S&P 500\"^0", 1, Missing, 1, 1)]
    [InlineData("lag(x, 9)", Missing, Missing, Missing, Missing)]
    public void A_formula_is_computed_in_each_period(string formula, double a, double b, double c, double d)
    {
        var stage = Derive(("z", formula));
        AssertClose([a, b, c, d], stage.Values("z"));
        Assert.Empty(stage.Notes.Warnings);
    }

    [Fact]
    public void A_formula_may_use_those_before_it() =>
        AssertClose([1, 3, 7, 15], Derive(("twice", "2 * x"), ("z", "twice - 1")).Values("z"));

    [Fact]
    public void An_undefined_value_is_missing_with_a_warning_that_dates_it()
    {
        var stage = Derive(("z", "log(`S&P 500`)"));
        AssertClose([Math.Log(3), Missing, Missing, Missing], stage.Values("z"));
        Assert.Contains("2000-03 and 2000-04", Assert.Single(stage.Notes.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("lag(x, -1)", "cannot look ahead")]
    [InlineData("lead(x)", "cannot look ahead")]
    [InlineData("lgo(x)", "Did you mean 'log'?")]
    [InlineData("S&P 500", "'&' at character 2")]
    [InlineData("(x + 1", "Close the bracket")]
    [InlineData("x +", "ends where a number")]
    [InlineData("mean(x)", "mean(x, 12)")]
    [InlineData("xx", "Did you mean 'x'?")]
    public void A_wrong_formula_is_refused_with_the_cure(string formula, string words)
    {
        var error = Assert.Throws<StageException>(() => Derive(("z", formula)));
        Assert.Equal("columns.z", error.Option);
        Assert.Contains(words, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_formula_too_deep_for_the_stack_is_refused() =>
        Assert.Contains(
            "too long", Assert.Throws<StageException>(() => Derive(("z", new string('(', 100_000)))).Message, StringComparison.Ordinal);

    private static Upstream Derive(params (string Name, string Formula)[] columns)
    {
        var rig = new StageRig();
        var data = rig.Given("data", Of(("x", [1, 2, 4, 8]), ("S&P 500", [3, Missing, 0, -1])));
        return rig.Run("derived", new DeriveStage(), new DeriveOptions { Data = [data], Columns = columns.ToDictionary() });
    }
}
