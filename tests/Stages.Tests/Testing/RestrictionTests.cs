using Tailspan.Stages.Testing;

namespace Tailspan.Stages.Tests.Testing;

public class RestrictionTests
{
    private static readonly string[] Predictors = ["a", "ln2", "S&P 500", "10y"];

    [Theory]
    [InlineData("a = ln2", new[] { 1.0, -1, 0, 0 }, 0)]
    [InlineData("2*a - ln2 = 0.5", new[] { 2.0, -1, 0, 0 }, 0.5)]
    [InlineData("-a/4 + 1 == ln2*3 - 1e-1", new[] { -0.25, -3, 0, 0 }, -1.1)]
    [InlineData("`S&P 500` + 10y = -.5", new[] { 0.0, 0, 1, 1 }, -0.5)]
    [InlineData("\"S&P 500\" = a + a", new[] { -2.0, 0, 1, 0 }, 0)]
    public void An_equation_becomes_weights_and_a_value(string equation, double[] weights, double value)
    {
        var hypothesis = Restriction.Parse("h", [equation], Predictors);

        Assert.Equal(weights, Assert.Single(hypothesis.Weights));
        Assert.Equal(value, Assert.Single(hypothesis.Values), 12);
    }

    [Fact]
    public void A_chain_is_one_equation_for_each_equals_sign()
    {
        var hypothesis = Restriction.Parse("h", ["a = ln2 = 3"], Predictors);

        Assert.Equal([[1, -1, 0, 0], [0, 1, 0, 0]], hypothesis.Weights);
        Assert.Equal([0, 3], hypothesis.Values);
    }

    [Theory]
    [InlineData("a", "it has no '='")]
    [InlineData("a =", "it ends too soon")]
    [InlineData("ln3 = 0", "Did you mean 'ln2'?")]
    [InlineData("a * ln2 = 0", "it is not linear")]
    [InlineData("1 / a = 2", "it is not linear")]
    [InlineData("a / 0 = 2", "not finite")]
    [InlineData("a > 0", "'>' is out of place")]
    [InlineData("a = 0,5", "',' is out of place")]
    [InlineData("a = a", "something new")]
    [InlineData("1 = a = 2", "contradicts")]
    public void What_cannot_be_tested_is_refused_with_the_reason(string equation, string reason) =>
        Assert.Contains(reason, Assert.Throws<FormatException>(() => Restriction.Parse("h", [equation], Predictors)).Message);
}
