using Tailspan.Stats;

namespace Tailspan.Stages.Forecasting;

/// <summary>Lays out tracks as the forecast stage's tables.</summary>
internal sealed class ForecastTables(ForecastPlan plan, Track[] tracks, Workers workers)
{
    private static readonly double[] ShownLevels = [0.05, 0.5, 0.95];

    /// <summary>For each track and row of its sample, the fitted quantiles before any rearrangement.</summary>
    private readonly double[][][] fitted = workers.Map(tracks.Length, index => Fitted(tracks[index]));

    /// <summary>Filled column by column: with hundreds of thousands of rows, a list of row objects would cost more than the fits.</summary>
    public Table Forecasts()
    {
        var levels = plan.Taus.Length;
        var count = tracks.Sum(track => track.Origins.Length) * levels;
        var (models, targets, timings) = (new string[count], new string[count], new string[count]);
        var (origins, periods) = (new Period[count], new Period[count]);
        var (taus, forecasts, actuals) = (new double[count], new double[count], new double[count]);
        Array.Fill(timings, Names.Of(plan.Options.Timing));
        var row = 0;
        foreach (var track in tracks)
        {
            var outcomes = plan.Frame.Get(track.Sample.Target, "targets");
            foreach (var (origin, quantiles) in track.Origins.Zip(track.Forecasts))
            {
                Array.Fill(models, track.Model.Name, row, levels);
                Array.Fill(targets, track.Sample.Target, row, levels);
                Array.Fill(origins, origin, row, levels);
                Array.Fill(periods, origin + plan.Horizon, row, levels);
                Array.Fill(actuals, plan.Frame.At(outcomes, origin + plan.Horizon), row, levels);
                plan.Taus.CopyTo(taus, row);
                plan.Published(quantiles).CopyTo(forecasts, row);
                row += levels;
            }
        }

        return new Table(
            new("model", models), new("target", targets), new("origin", origins), new("period", periods),
            new("tau", taus), new("forecast", forecasts), new("actual", actuals), new("timing", timings));
    }

    public Table Fits()
    {
        int[] shown = [.. plan.Options.AllFits ? Enumerable.Range(0, plan.Taus.Length) : ShownLevels.Select(plan.LevelNearest).Distinct()];
        var cells = tracks.SelectMany((track, index) => fitted[index].Select(plan.Published)
            .SelectMany((quantiles, row) => shown.Select(level => (Track: track, Row: row, Level: level, Value: quantiles[level]))));
        return Keyed(cells, cell => cell.Track)
            .Period("period", cell => cell.Track.Sample.Periods[cell.Row])
            .Number("tau", cell => plan.Taus[cell.Level])
            .Number("fitted", cell => cell.Value)
            .Number("actual", cell => cell.Track.Sample.Response[cell.Row])
            .Build();
    }

    public Table FitLosses()
    {
        var cells = tracks.SelectMany((track, index) =>
        {
            var sums = new double[plan.Taus.Length];
            foreach (var (quantiles, outcome) in fitted[index].Select(plan.Published).Zip(track.Sample.Response))
            {
                for (var level = 0; level < sums.Length; level++)
                {
                    sums[level] += Scoring.checkLoss(plan.Taus[level], quantiles[level], outcome);
                }
            }

            return plan.Taus.Zip(sums, (tau, sum) => (Track: track, Tau: tau, Loss: sum / track.Sample.Count));
        });
        return Keyed(cells, cell => cell.Track)
            .Number("tau", cell => cell.Tau)
            .Number("check_loss", cell => cell.Loss)
            .Number("periods", cell => cell.Track.Sample.Count)
            .Build();
    }

    public Table Coefficients()
    {
        var cells =
            from track in tracks
            from level in Enumerable.Range(0, plan.Taus.Length)
            from term in track.Selections[^1].Chosen[level].Select(index => index + 1).Prepend(0)
            select (Track: track, Level: level, Term: term);
        return Keyed(cells, cell => cell.Track)
            .Number("tau", cell => plan.Taus[cell.Level])
            .Text("term", cell => cell.Term == 0 ? "intercept" : plan.Predictors[cell.Term - 1])
            .Number("estimate", cell => cell.Track.Fit.Coefficients[cell.Level][cell.Term])
            .Build();
    }

    public Table Selections()
    {
        var cells =
            from track in tracks
            from selection in track.Selections
            from level in Enumerable.Range(0, selection.PValues.Length)
            from candidate in Enumerable.Range(0, track.Model.Candidates.Length)
            let predictor = track.Model.Candidates[candidate]
            select (Track: track, selection.Origin, Level: level, Predictor: predictor, PValue: selection.PValues[level][candidate]);
        return Keyed(cells, cell => cell.Track)
            .Period("origin", cell => cell.Origin)
            .Number("tau", cell => plan.Taus[cell.Level])
            .Text("predictor", cell => plan.Predictors[cell.Predictor])
            .Number("p_value", cell => cell.PValue)
            .Number("selected", cell => cell.PValue < cell.Track.Model.Level ? 1 : 0)
            .Build();
    }

    public Table Crossings()
    {
        var cells = tracks.SelectMany((track, index) =>
            new (Track Track, string Sample, double[][] Curves)[] { (track, "in", fitted[index]), (track, "out", track.Forecasts) });
        return Keyed(cells, cell => cell.Track)
            .Text("sample", cell => cell.Sample)
            .Number("periods", cell => cell.Curves.Length)
            .Number("crossed", cell => cell.Curves.Count(Rearrangement.crosses))
            .Build();
    }

    private static double[][] Fitted(Track track) =>
    [
        .. Enumerable.Range(0, track.Sample.Count)
            .Select(row => SelectedFits.predict(track.Fit, Array.ConvertAll(track.Sample.Columns, column => column[row]))),
    ];

    private static TableBuilder<TCell> Keyed<TCell>(IEnumerable<TCell> cells, Func<TCell, Track> track) =>
        Table.Of(cells).Text("model", cell => track(cell).Model.Name).Text("target", cell => track(cell).Sample.Target);
}
