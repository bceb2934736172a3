using Tailspan.Stages.Describing;
using Tailspan.Stages.Tests.Forecasting;
using static Tailspan.Stages.Tests.Forecasting.Monthly;

namespace Tailspan.Stages.Tests.Describing;

public class DescribeTests
{
    [Fact]
    public void Predictors_are_lagged_and_tail_periods_are_runs_over_all_targets()
    {
        // Origin: by hand. x doubles, a is last month's x, and each target's 5% tail holds only its extreme value.
        var rig = new StageRig();
        var data = rig.Given("data", Of(("a", [0, 1, 2, 4, 8, 16]), ("b", [0, 5, -3, 9, 0, 1]), ("x", [1, 2, 4, 8, 16, 32])));
        var stage = rig.Run(
            "describe", new DescribeStage(), new DescribeOptions { Data = [data], Targets = ["a", "b"], Predictors = ["x"] });

        Assert.StartsWith("period,a,b,x_lag1\n2000-02,1,5,1\n2000-03,2,-3,2\n", stage.Table("frame").Csv(), StringComparison.Ordinal);
        AssertClose([2], stage.Table("persistence").Where("ar1", ("series", "x")));
        AssertClose([1], stage.Table("correlations").Where("correlation", ("target", "a")));
        Assert.Equal(
            "tail,first,last,periods\nleft,2000-02,2000-03,2\nright,2000-04,2000-04,1\nright,2000-06,2000-06,1\n",
            stage.Table("tail_periods").Csv());
    }
}
