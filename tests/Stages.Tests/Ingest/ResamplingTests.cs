using Tailspan.Stages.Ingest.Resampling;

namespace Tailspan.Stages.Tests.Ingest;

/// <summary>The expected values are small enough to work out by hand.</summary>
public sealed class ResamplingTests
{
    private const double Gap = double.NaN;

    private readonly StageRig rig = new();

    [Theory]
    [InlineData("Last", 3, 6)]
    [InlineData("First", 1, Gap)]
    [InlineData("Mean", 2, Gap)]
    [InlineData("Sum", 6, Gap)]
    public void A_quarter_needs_the_months_that_its_method_uses_and_an_unfinished_one_is_left_out(
        string method, double first, double second)
    {
        var result = Convert(Series("x", "2000-01", 1, 2, 3, Gap, 5, 6, 7), Frequency.Quarter, Enum.Parse<ConvertMethod>(method));

        Assert.Equal("2000Q1", result.Series.First.ToString());
        Assert.Equal([first, second], result.Series.Series[0].Values);
        Assert.Equal(double.IsNaN(second), result.Notes.Warnings.Count == 1);
        Assert.Contains("2000Q3 is left out", Assert.Single(result.Notes.Explanations));
    }

    // A quarter's mean of annual returns spans 14 months; a quarter's annual return, held for two more months, spans 14 too.
    [Theory]
    [InlineData("2000-01", 12, "Quarter", "Last", 4)]
    [InlineData("2000-01", 12, "Year", "Last", 1)]
    [InlineData("2000-01", 12, "Quarter", "Mean", 5)]
    [InlineData("2000-01", 1, "Quarter", "Sum", 1)]
    [InlineData("2000Q1", 4, "Month", "Step", 14)]
    public void A_return_keeps_its_holding_period_in_the_new_periods(string first, int held, string to, string method, int expected)
    {
        var frame = new Frame(Period.Parse(first), 24, [new Series("rx", new double[24]) { Horizon = held }]);

        Assert.Equal(expected, Convert(frame, Enum.Parse<Frequency>(to), Enum.Parse<ConvertMethod>(method)).Series.Series[0].Horizon);
    }

    [Fact]
    public void Days_are_averaged_over_those_with_values_and_a_month_begun_late_is_missing()
    {
        var result = Convert(
            Series("x", "2023-01-30", [9, 9, Gap, .. Enumerable.Repeat(2.0, 26), 29]), Frequency.Month, ConvertMethod.Mean);

        Assert.Equal([Gap, 3], result.Series.Series[0].Values);
    }

    [Fact]
    public void Interpolation_runs_between_the_ends_of_quarters_and_is_labelled()
    {
        var result = Convert(Series("x", "2000Q1", 3, 6, Gap, 12, 0), Frequency.Month, ConvertMethod.Interpolate);

        Assert.Equal("2000-03", result.Series.First.ToString());
        Assert.Equal([3, 4, 5, 6, Gap, Gap, Gap, Gap, Gap, 12, 8, 4, 0], result.Series.Series[0].Values);
        Assert.Equal("look-ahead", Assert.Single(result.Notes.Labels).Name);
    }

    [Fact]
    public void A_step_holds_the_last_ended_quarter_and_is_not_labelled()
    {
        var result = Convert(Series("x", "2000Q1", 3, 6), Frequency.Month, ConvertMethod.Step);

        Assert.Equal("2000-03", result.Series.First.ToString());
        Assert.Equal([3, 3, 3, 6, 6, 6], result.Series.Series[0].Values);
        Assert.Empty(result.Notes.Labels);
    }

    [Fact]
    public void A_method_for_the_other_direction_is_refused() =>
        Assert.Contains(
            "Use step or interpolate", Loaded.Refusal(() => Convert(Series("x", "2000Q1", 3, 6), Frequency.Month, ConvertMethod.Sum)));

    [Fact]
    public void Each_later_series_takes_over_from_its_first_value()
    {
        var result = Splice(rig.Given("a", Series("early", "2000-01", 100, 101, 102, 103)),
            rig.Given("b", Series("late", "2000-03", 102.5, Gap, 105)));

        Assert.Equal([100, 101, 102.5, Gap, 105], result.Series.Get("debt", "data").Values);
        Assert.Empty(result.Notes.Warnings);
    }

    [Fact]
    public void Series_in_different_units_are_pointed_out()
    {
        var result = Splice(rig.Given("a", Series("early", "2000-01", 100, 100)), rig.Given("b", Series("late", "2000-02", 1000, 1000)));

        Assert.Contains("differ by 90% where they overlap", Assert.Single(result.Notes.Warnings));
    }

    [Theory]
    [InlineData("2000-04", new double[0])]
    [InlineData("2000-11", new double[] { 3, 4, 5, 6 })]
    [InlineData("2000-12", new double[] { 3, 4, 5, 6, 7, 8, 9 })]
    public void In_real_time_only_released_quarters_are_interpolated_and_a_series_yet_to_start_adds_nothing(string origin, double[] known)
    {
        Convert(Series("early", "2000Q1", 3, 6, 9, 1000), Frequency.Month, ConvertMethod.Interpolate, releaseLag: 3);
        var spliced = Splice(new StageRef("converted"), rig.Given("b", Series("late", "2001-01", 7, 7), releaseLag: 1));
        var context = new StageContext
        {
            Name = "forecast",
            Seed = 1,
            Workers = Stats.Workers.Sequential,
            Cancellation = default,
            Services = rig,
            Inputs = spliced.Inputs
        };

        var (_, vantage) = context.At(Period.Parse(origin));

        Assert.Equal(known, vantage.Series(spliced).Series[0].Values);
        Assert.Empty(vantage.Warnings);
    }

    private static Frame Series(string name, string first, params double[] values) =>
        new(Period.Parse(first), values.Length, [new Series(name, values)]);

    private Upstream Convert(Frame frame, Frequency frequency, ConvertMethod method, int releaseLag = 0) =>
        rig.Run("converted", new ConvertStage(),
            new ConvertOptions { Data = [rig.Given("given", frame, releaseLag)], Frequency = frequency, Method = method });

    private Upstream Splice(params StageRef[] data) =>
        rig.Run("spliced", new SpliceStage(), new SpliceOptions { Data = data, Series = ["early", "late"], As = "debt" });
}
