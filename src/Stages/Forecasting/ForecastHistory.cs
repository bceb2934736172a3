namespace Tailspan.Stages.Forecasting;

/// <summary>The quantiles forecast at one origin, by ascending level. <paramref name="Actual"/> is NaN until the period is seen.</summary>
internal sealed record Curve(Period Origin, Period Period, double[] Taus, double[] Quantiles, double Actual);

/// <summary>One model's forecasts of one target, oldest first.</summary>
internal sealed record ForecastHistory(string Model, string Target, Curve[] Curves)
{
    /// <summary>Reads any table with the columns of 'forecasts', in any order of rows.</summary>
    public static ForecastHistory[] Of(Table table)
    {
        var (models, targets, origins, periods) =
            (table.Texts("model"), table.Texts("target"), table.Periods("origin"), table.Periods("period"));
        var (taus, forecasts, actuals) = (table.Numbers("tau"), table.Numbers("forecast"), table.Numbers("actual"));

        // Rows usually come curve by curve, so they are grouped as runs and not one at a time.
        var runs = new List<Range>();
        for (int start = 0, row = 1; row <= table.RowCount; row++)
        {
            if (row == table.RowCount || origins[row] != origins[start] || targets[row] != targets[start] || models[row] != models[start])
            {
                runs.Add(start..row);
                start = row;
            }
        }

        Curve Join(IEnumerable<Range> parts)
        {
            var (levels, quantiles, first) = (Gather(taus, parts), Gather(forecasts, parts), parts.First().Start);
            Array.Sort(levels, quantiles);
            return new Curve(origins[first], periods[first], levels, quantiles, actuals[first]);
        }

        return
        [
            .. runs.GroupBy(run => (Model: models[run.Start], Target: targets[run.Start])).Select(history => new ForecastHistory(
                history.Key.Model,
                history.Key.Target,
                [.. history.GroupBy(run => origins[run.Start]).OrderBy(origin => origin.Key).Select(Join)])),
        ];
    }

    /// <summary>The forecasts whose outcome is known, within any bounds on their period.</summary>
    public ForecastHistory Realised(Period? first = null, Period? last = null) => this with
    {
        Curves = Array.FindAll(Curves, curve => !double.IsNaN(curve.Actual) && !(curve.Period < first) && !(curve.Period > last)),
    };

    /// <summary>A value for each period from the first forecast to the last; NaN where there is no forecast.</summary>
    public double[] ByPeriod(Func<Curve, double> value)
    {
        var values = new double[Curves[^1].Period - Curves[0].Period + 1];
        Array.Fill(values, double.NaN);
        foreach (var curve in Curves)
        {
            values[curve.Period - Curves[0].Period] = value(curve);
        }

        return values;
    }

    private static double[] Gather(double[] column, IEnumerable<Range> parts) =>
        parts.Count() == 1 ? column[parts.First()] : [.. parts.SelectMany(part => column[part])];
}
