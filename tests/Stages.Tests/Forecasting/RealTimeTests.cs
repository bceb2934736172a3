using FsCheck.Xunit;
using Tailspan.Stages.Forecasting;
using Tailspan.Stages.Predictors;
using Tailspan.Stages.Testing;
using Tailspan.Stats;
using static Tailspan.Stages.Tests.Forecasting.Monthly;

namespace Tailspan.Stages.Tests.Forecasting;

public class RealTimeTests
{
    private const int Months = 130;
    private const int FirstOrigin = 100;

    private static readonly Frame Yields = Of([.. Enumerable.Range(1, 3).Select(years => ($"y{years}", Walk($"y{years}", 0.05, 0.001)))]);
    private static readonly Frame Macro = Of([.. Enumerable.Range(1, 8).Select(series => ($"s{series}", WithGaps(series)))]);
    private static readonly Frame Prices = Of(("cpi", Walk("cpi", 100, 0.5)));
    private static readonly Lazy<Upstream> Baseline = new(() => Study(new StageRig(), Yields, Macro, Prices));

    [Property(MaxTest = 8, Replay = "11,13")]
    public void Changing_or_deleting_later_data_moves_no_earlier_forecast(byte offset, bool delete, int seed)
    {
        var date = Month(FirstOrigin + (offset % (Months - FirstOrigin - 1)));
        var stream = new RandomStream(seed, "tamper");

        // What is released a month late is not known at the date either, so it is tampered with too.
        Frame Tamper(Frame frame, Period known) => delete
            ? frame.Until(known)
            : frame.With(frame.Series.Select(series => series with
            {
                Values = [.. series.Values.Select((value, row) => frame.First + row > known ? value * (0.5 + stream.Uniform()) : value)],
            }));
        var tampered = Study(new StageRig(), Tamper(Yields, date), Tamper(Macro, date - 1), Tamper(Prices, date - 1));

        Assert.Equal(MadeBy(Baseline.Value, date), MadeBy(tampered, date));
        Assert.NotEqual(MadeBy(Baseline.Value, date + 1), MadeBy(tampered, date + 1));
    }

    [Fact]
    public void A_gap_in_a_late_predictor_is_named_by_its_own_date()
    {
        var (rig, late) = (new StageRig(), Noise("x", 130));
        late[9] = double.NaN;
        var options = new ForecastOptions
        {
            Data = [rig.Given("returns", Of(("y", Noise("y", 130)))), rig.Given("late", Of(("x", late)), releaseLag: 2)],
            Targets = ["y"],
            Predictors = ["x"],
            Quantiles = new Grid(0.5),
            Models = new Dictionary<string, ModelOptions> { ["fixed"] = new() },
        };

        var gaps = rig.Run("forecast", new ForecastStage(), options).Notes.Warnings.FindAll(text => text.Contains("no value for"));
        Assert.Contains(
            "no value for 2000-10,",
            Assert.Single(gaps.Select(text => text[text.IndexOf("no value", StringComparison.Ordinal)..][..21]).Distinct()));
    }

    [Fact]
    public void The_first_origin_waits_for_the_rows_that_the_test_needs()
    {
        // Origin: the test fits 2K + 1 coefficients, and asks for two rows each: 142 for K = 35, from 2000-02.
        var rig = new StageRig();
        string[] predictors = [.. Enumerable.Range(1, 35).Select(index => $"x{index}")];
        StageRef[] data = [rig.Given("data", Of([.. predictors.Append("y").Select(name => (name, Noise(name, 145)))]))];
        var test = new QuantileTestOptions
        {
            Data = data,
            Targets = ["y"],
            Predictors = predictors,
            Quantiles = new Grid(0.5),
            Density = new() { Draws = 2 },
        };
        rig.Run("test", new QuantileTestStage(), test);
        var options = new ForecastOptions { Data = data, Targets = ["y"], Predictors = predictors, Test = new StageRef("test") };

        Assert.Equal(Month(143), rig.Run("forecast", new ForecastStage(), options).Table("forecasts").Periods("origin")[0]);
    }

    [Fact]
    public void A_later_night_computes_only_new_and_revised_origins_and_equals_a_cold_run()
    {
        var store = new StageRig();
        Study(store, Yields.Until(Month(Months - 1)), Macro.Until(Month(Months - 2)), Prices.Until(Month(Months - 2)));
        Assert.Equal(30 + 3, store.Memory.Count);

        var night = Study(new StageRig { Memory = store.Memory, Threads = 1 }, Yields, Macro, Prices);
        Assert.Equal(31 + 3, store.Memory.Count);
        Assert.All(Baseline.Value.Tables, table => Assert.Equal(table.Value.Value.Csv(), night.Table(table.Key).Csv()));
        Assert.Equal(Baseline.Value.Notes.Warnings, night.Notes.Warnings);

        // A revision of month 127 is first known at origin 128, after the last retest.
        var revised = Of(("cpi", [.. Prices.Series[0].Values.Select((value, row) => row == 126 ? value + 1 : value)]));
        var warm = Study(new StageRig { Memory = store.Memory }, Yields, Macro, revised);
        Assert.Equal(31 + 3 + 3, store.Memory.Count);
        Assert.Equal(Study(new StageRig(), Yields, Macro, revised).Table("forecasts").Csv(), warm.Table("forecasts").Csv());
    }

    [Fact]
    public void Retests_are_counted_from_the_first_origin_and_warnings_are_gathered()
    {
        Assert.Equal([Month(100), Month(112), Month(124)], Baseline.Value.Table("selections").Periods("origin").Distinct());
        var filled = Assert.Single(Baseline.Value.Notes.Warnings, warning => warning.Contains("'components'", StringComparison.Ordinal));
        Assert.StartsWith("At 31 of 31 origins, 2008-04 to 2010-10", filled, StringComparison.Ordinal);
        Assert.Contains(Baseline.Value.Notes.Explanations, text => text.EndsWith("ln 1 and ti 1.", StringComparison.Ordinal));
    }

    [Fact]
    public void A_late_predictor_is_trained_at_the_age_at_which_it_is_used()
    {
        // Origin: y is built as x three months earlier, which is just what is known of x, two months late, a month before.
        var x = Noise("x", 40);
        double[] y = [0, 0, 0, .. x[..^3]];
        var table = Simple(Of(("y", y)), new Vintages(Of(("x", x)), releaseLag: 2)).Table("forecasts");
        AssertClose(x[27..38], table.Numbers("forecast"), 1e-10);
    }

    [Fact]
    public void A_predictor_that_has_stopped_is_refused_once_it_is_too_old()
    {
        var error = Assert.Throws<StageException>(() => Simple(Of(("y", Noise("y", 40))), new Vintages(Of(("x", Noise("x", 30))), 0)));
        Assert.Equal("max_age", error.Option);
        Assert.StartsWith(
            "with what was known in 2003-01, the newest value of 'x' is that of 2002-06", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Each_origin_uses_the_vintage_of_its_time_and_says_where_there_was_none()
    {
        // Origin: y is built as x two months earlier. The second vintage alone puts month 38 at 50, and the first at 7.
        var x = Noise("x", 39);
        Vintage Published(int month, double[] values) => new(Month(month).LastDay, Of(("x", values)));
        var stage = Simple(
            Of(("y", [0, 0, .. x[..38]])).Until(Month(39)),
            new Vintages([Published(39, [.. x[..37], 7]), Published(40, [.. x[..37], 50, 0])], 1));

        Assert.Equal(7, stage.Table("forecasts").Where("forecast", ("origin", Month(39)))[0], 1e-9);
        Assert.Contains("2003-03,late,2003-03-31,2003-02,", stage.Table("origins").Csv(), StringComparison.Ordinal);
        Assert.Contains(
            stage.Notes.Explanations, text =>
                text.Contains("'late' at 9 of 10 origins, between 2002-06 and 2003-02", StringComparison.Ordinal));
    }

    private static double[] Walk(string label, double start, double step) =>
        [.. Noise(label, Months).Select(shock => start += step * shock)];

    private static double[] WithGaps(int series) =>
        [.. Noise($"s{series}", Months).Select((value, row) => row % 17 == series ? double.NaN : value)];

    private static double[] MadeBy(Upstream stage, Period date)
    {
        var origins = stage.Table("forecasts").Periods("origin");
        return [.. stage.Table("forecasts").Numbers("forecast").Where((_, row) => origins[row] <= date)];
    }

    private static Upstream Simple(Frame target, Vintages predictor)
    {
        var rig = new StageRig();
        return rig.Run("forecast", new ForecastStage(), new ForecastOptions
        {
            Data = [rig.Given("target", target), rig.Given("late", predictor)],
            Targets = ["y"],
            Predictors = ["x"],
            Models = new Dictionary<string, ModelOptions> { ["fixed"] = new() },
            Quantiles = new Grid(0.5),
            FirstForecast = Month(31),
            End = target.Last,
        });
    }

    /// <summary>The bond study in small, with overlapping returns and every kind of predictor stage.</summary>
    private static Upstream Study(StageRig rig, Frame yields, Frame macro, Frame prices)
    {
        StageRef Add(string name, IStage stage, object options) => new(rig.Run(name, stage, options).Name);
        var returns = Add("returns", new ReturnsStage(), new ReturnsOptions { Data = [rig.Given("yields", yields)], Maturities = [2, 3] });
        var components = Add(
            "components",
            new MacroFactorsStage(),
            new MacroFactorsOptions { Data = [rig.Given("macro", macro, 1)], Count = 2, Tolerance = 1e-3 });
        var cubed = Add(
            "cubed",
            new DeriveStage(),
            new DeriveOptions { Data = [components], Columns = new Dictionary<string, string> { ["cube"] = "m1^3" } });
        var trend = Add("trend", new TrendStage(), new TrendOptions { Data = [rig.Given("prices", prices, 1)], Series = "cpi", As = "ti" });
        var factors = Add("factors", new FittedFactorsStage(), new FittedFactorsOptions
        {
            Data = [returns, components, cubed],
            Targets = ["rx2", "rx3"],
            Factors = new Dictionary<string, FactorOptions>
            {
                ["cp"] = new() { Predictors = ["f1", "f2", "f3"] },
                ["ln"] = new() { Predictors = ["m1", "cube", "m2"], Select = SubsetRule.Bic, Given = ["cp"] },
            },
        });
        StageRef[] data = [returns, factors, trend];
        var test = Add("test", new QuantileTestStage(), new QuantileTestOptions
        {
            Data = data,
            Targets = ["rx2"],
            Predictors = ["cp", "ln", "ti"],
            Quantiles = new Grid(0.2, 0.5, 0.8),
            Density = new DensityOptions { Draws = 4, Regressors = 4 },
        });
        return rig.Run("forecast", new ForecastStage(), new ForecastOptions
        {
            Data = data,
            Targets = ["rx2"],
            Predictors = ["cp", "ln", "ti"],
            Test = test,
            FirstForecast = Month(FirstOrigin + 12),
            Models =
                new Dictionary<string, ModelOptions> { ["robust"] = new() { Select = TestMethod.Robust, Level = 0.5 }, ["all"] = new() },
        });
    }
}
