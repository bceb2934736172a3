using Tailspan.Stages.Testing;
using Tailspan.Stats;
using static System.FormattableString;

namespace Tailspan.Stages.Forecasting;

/// <param name="Candidates">Indices into <see cref="ForecastPlan.Predictors"/>.</param>
internal sealed record Model(string Name, TestMethod? Method, double Level, int[] Candidates);

/// <summary>A forecast stage's options with every default settled, and the steps that both timings share.</summary>
internal sealed class ForecastPlan
{
    private const int DefaultTraining = 120;

    public ForecastPlan(ForecastOptions options, StageContext context)
    {
        Options = options;
        var test = options.Test is null ? null : (QuantileTestOptions)context.Inputs[options.Test.Name].Options;
        TestSettings = test ?? DefaultTest(options);
        Taus = (options.Quantiles ?? test?.Quantiles ?? Grid.Percentiles).Values;

        // Every model learns from the same rows, so that their scores can be compared.
        Predictors = [.. options.Predictors.Union(options.Models.Values.SelectMany(model => model.Predictors ?? []))];
        Models =
        [
            .. options.Models.Select(model => new Model(
                model.Key,
                model.Value.Select,
                model.Value.Level,
                [.. (model.Value.Predictors ?? options.Predictors).Select(name => Array.IndexOf(Predictors, name))])),
        ];

        var frame = context.Series(options.Data);
        Frame = frame.Until(frame.Resolve(options.End, "end", atEnd: true) ?? frame.Last);
        Samples = [.. options.Targets.Select(target => Pair(frame, target, context))];
        Horizon = Samples[0].Horizon;
        if (Array.Find(Samples, sample => sample.Horizon != Horizon) is { } other)
        {
            throw new StageException(
                $"'{Samples[0].Target}' and '{other.Target}' have different holding periods. Forecast them in separate stages, "
                + "or set 'horizon'.",
                "targets");
        }

        Origins = FindOrigins();
    }

    public ForecastOptions Options { get; }

    public QuantileTestOptions TestSettings { get; }

    public double[] Taus { get; }

    /// <summary>Those of the stage, then any that only a model names.</summary>
    public string[] Predictors { get; }

    public Model[] Models { get; }

    /// <summary>The series as they stand now, up to the stage's 'end'.</summary>
    public Frame Frame { get; }

    /// <summary>The whole sample of each target.</summary>
    public Sample[] Samples { get; }

    public int Horizon { get; }

    public Period[] Origins { get; }

    /// <summary>Every model with the index of every target, in the order of the tables.</summary>
    public (Model Model, int Target)[] Pairs => [.. Models.SelectMany(model => Samples.Select((_, target) => (model, target)))];

    public static QuantileTestOptions DefaultTest(ForecastOptions options) =>
        new() { Data = options.Data, Targets = options.Targets, Predictors = options.Predictors };

    /// <summary>A target with all the predictors. One that is constant passes only if the options let a fit leave it out.</summary>
    public Sample Pair(Frame frame, string target, StageContext context)
    {
        var horizon = Options.Horizon ?? frame.Get(target, "targets").Horizon ?? 1;
        var first = frame.Resolve(Options.Start, "start", atEnd: false) ?? frame.First;
        double? Constant(string name)
        {
            var values = frame.With([frame.Get(name, "predictors")]).Over(first - horizon, frame.Last - horizon).Series[0].Values;
            return values.Where(double.IsFinite).Distinct().Take(2).ToList() is [var only] ? only : null;
        }

        var constants = Array.ConvertAll(Predictors, name => Options.Collinear == CollinearRule.Drop ? Constant(name) : null);
        string[] varying = [.. Predictors.Where((_, index) => constants[index] is null)];
        var sample = Sample.Of(frame, target, Options with { Predictors = varying }, context);
        var columns = Predictors.Select((name, index) =>
            constants[index] is { } value ? [.. Enumerable.Repeat(value, sample.Count)] : sample.Columns[Array.IndexOf(varying, name)]);
        return sample with { Predictors = Predictors, Columns = [.. columns] };
    }

    /// <summary>The rows to learn from at an origin. A return counts from the period in which it is realised.</summary>
    public Window WindowAt(Sample sample, Period origin)
    {
        int RowsUntil(Period period) => Array.BinarySearch(sample.Periods, period) is var row && row >= 0 ? row + 1 : ~row;
        var first = Options.Window is { } length ? RowsUntil(origin - length) : 0;
        return RowsUntil(origin) - first is >= 2 and var count
            ? new Window(first, count)
            : throw new StageException(
                $"'{sample.Target}' has nothing to learn from at the origin {origin}. Forecast from a later period, "
                + "or lengthen the window.",
                "first_forecast");
    }

    public SelectedFit[] Fit(Sample sample, Selection selection, Window[] windows)
    {
        var fits = SelectedFits.fit(
            Taus, selection.Chosen, Options.Collinear == CollinearRule.Drop, windows, sample.Columns, sample.Response);
        if (fits.IsOk)
        {
            return fits.ResultValue;
        }

        var (window, error) = (windows[fits.ErrorValue.Window], fits.ErrorValue.Error);
        var failure = sample.Failure(error, Predictors, sample.Periods[window.First], sample.Periods[window.First + window.Count - 1]);
        throw error.IsCollinearColumn
            ? new StageException($"{failure.Message} To leave it out of such windows, set 'collinear: drop'.", failure.Option)
            : failure;
    }

    public int LevelNearest(double tau) => Enumerable.Range(0, Taus.Length).MinBy(level => Math.Abs(Taus[level] - tau));

    public double[] Published(double[] quantiles) => Options.Rearrange ? Rearrangement.apply(quantiles) : quantiles;

    public IEnumerable<string> LeftOutWarnings(SelectedFit fit) =>
        fit.LeftOut.Select(
            index => $"'{Predictors[index]}' is constant or collinear with other predictors in the window, and is left out of the fit.");

    /// <summary>The rows that a model's test needs at the first origin; none if it selects once, on the whole sample.</summary>
    private int RowsToSelect(Model model) => model.Method is { } method && Options.Timing == Timing.RealTime
        ? Predictability.rowsNeeded(
            PredictorTests.Settings(TestSettings, [.. model.Candidates.Select(index => Predictors[index])], Horizon, seed: 0, label: ""),
            PredictorTests.InLibrary(method),
            model.Candidates.Length)
        : 0;

    private Period[] FindOrigins()
    {
        Period? Newest(string name) => Frame.LastObserved(Frame.Find(name)!);
        var last = new[] { Options.Targets.Max(Newest), Predictors.Min(Newest) }.Max()!.Value;
        var start = Samples.Max(sample => sample.Periods[0]);
        var training = Options.Window ?? Models.Select(RowsToSelect).Append(DefaultTraining).Max();
        var first = (Frame.Resolve(Options.FirstForecast, "first_forecast", atEnd: false) - Horizon) ?? (start + (training - 1));
        if (first <= start)
        {
            throw new StageException(
                $"the forecast of {first + Horizon} is made in {first}, but the sample starts only in {start}. "
                + "Forecast from a later period.",
                "first_forecast");
        }

        return first <= last
            ? [.. Enumerable.Range(0, last - first + 1).Select(step => first + step)]
            : throw new StageException(
                (Options.FirstForecast is null ? Invariant($"after {training} periods to learn from, the") : "the")
                + $" first forecast would be made in {first}, but the data end in {last}. "
                + "Set 'first_forecast' to a period inside the sample.",
                "first_forecast");
    }
}
