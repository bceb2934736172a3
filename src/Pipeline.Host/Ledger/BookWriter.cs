using System.Text.Json;
using Tailspan.Host.Store;

namespace Tailspan.Host.Ledger;

/// <summary>Adds to one book what a night's forecast stage has that the book lacks, and says what that was.</summary>
internal sealed class BookWriter(LedgerDatabase ledger, long book, long night, DateOnly asOf)
{
    private readonly Dictionary<string, long> grids = [];

    public List<string> Record(Table forecasts, Table origins)
    {
        var revisedSources = RecordSources(origins);
        return [.. RecordForecasts(forecasts, revisedSources), .. RecordOutcomes(forecasts)];
    }

    /// <returns>By origin, the sources whose data for it differ from what the book last saw.</returns>
    private ILookup<string, string> RecordSources(Table origins)
    {
        var known = ledger.Query(
            "SELECT origin, source, fingerprint, max(night) FROM sources WHERE book = $1 GROUP BY origin, source",
            row => KeyValuePair.Create((row.GetString(0), row.GetString(1)), row.GetString(2)),
            book).ToDictionary();
        var (periods, sources, fingerprints) = (origins.Periods("origin"), origins.Texts("source"), origins.Texts("fingerprint"));
        var changed = Enumerable.Range(0, origins.RowCount)
            .Where(row => known.GetValueOrDefault(($"{periods[row]}", sources[row])) != fingerprints[row]).ToList();
        changed.ForEach(row => ledger.Execute(
            "INSERT INTO sources VALUES ($1, $2, $3, $4, $5, $6, $7)",
            book, $"{periods[row]}", sources[row], night, origins.Texts("vintage")[row], origins.Texts("newest")[row], fingerprints[row]));
        return changed.ToLookup(row => $"{periods[row]}", row => $"'{sources[row]}'");
    }

    private IEnumerable<string> RecordForecasts(Table table, ILookup<string, string> revisedSources)
    {
        var latest = ledger.Query(
            "SELECT model, target, origin, max(version), quantiles FROM forecasts WHERE book = $1 GROUP BY model, target, origin",
            row => KeyValuePair.Create(
                (row.GetString(0), row.GetString(1), row.GetString(2)),
                (Version: row.GetInt32(3), Quantiles: Numbers(row.GetString(4)))),
            book).ToDictionary();
        var forecasts = Distributions(table).ToList();
        var newest = forecasts.GroupBy(forecast => forecast.Target)
            .ToDictionary(target => target.Key, target => target.Max(forecast => forecast.Origin));
        var added = new List<(Distribution Forecast, bool IsBackfilled)>();
        var revised = new List<(Period Origin, double Move)>();
        foreach (var forecast in forecasts)
        {
            var (model, target, origin, period, taus, quantiles) = forecast;
            var (version, before) = latest.GetValueOrDefault((model, target, $"{origin}"));
            if (before is not null && before.SequenceEqual(quantiles))
            {
                continue;
            }

            // A forecast is live only if it is the newest, and its period was not over on the night.
            var isBackfilled = origin < newest[target] || (period.Frequency != Frequency.Row && period.LastDay < asOf);
            var change = "";
            if (before is null)
            {
                added.Add((forecast, isBackfilled));
            }
            else
            {
                revised.Add((origin, before.Zip(quantiles, (then, now) => Math.Abs(now - then)).Max()));
                change = $"{Cause(revisedSources[$"{origin}"])}; quantiles moved by up to {revised[^1].Move:G3}";
            }

            ledger.Execute(
                "INSERT INTO forecasts VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)",
                book, model, target, $"{origin}", version + 1, $"{period}", night, isBackfilled, change, Grid(taus), Text(quantiles));
        }

        return added.GroupBy(item => item.IsBackfilled, item => item.Forecast.Period).OrderBy(group => group.Key)
            .Select(group => group.Key ? $"Backfilled the forecasts for {Span(group)}." : $"Issued the forecasts for {Span(group)}.")
            .Concat(revised.Count == 0 ? [] :
            [
                $"Added new versions of {Names.Count(revised.Count, "forecast")} made in {Span(revised.Select(item => item.Origin))}, because "
                + $"{Cause(revised.SelectMany(item => revisedSources[$"{item.Origin}"]))}. "
                + $"The largest move of a quantile is {revised.Max(item => item.Move):G3}.",
            ]);
    }

    private IEnumerable<string> RecordOutcomes(Table forecasts)
    {
        var latest = ledger.Query(
            "SELECT target, period, max(version), value FROM outcomes WHERE book = $1 GROUP BY target, period",
            row => KeyValuePair.Create((row.GetString(0), row.GetString(1)), (Version: row.GetInt32(2), Value: row.GetDouble(3))),
            book).ToDictionary();
        var (targets, periods, actuals) = (forecasts.Texts("target"), forecasts.Periods("period"), forecasts.Numbers("actual"));
        var written = new List<(Period Period, bool IsRevision)>();
        var realised = Enumerable.Range(0, forecasts.RowCount).Where(row => !double.IsNaN(actuals[row]));
        foreach (var row in realised.DistinctBy(row => (targets[row], periods[row])))
        {
            var (version, value) = latest.GetValueOrDefault((targets[row], $"{periods[row]}"));
            if (version == 0 || value != actuals[row])
            {
                ledger.Execute(
                    "INSERT INTO outcomes VALUES ($1, $2, $3, $4, $5, $6)",
                    book,
                    targets[row],
                    $"{periods[row]}",
                    version + 1,
                    night,
                    actuals[row]);
                written.Add((periods[row], version > 0));
            }
        }

        return written.GroupBy(item => item.IsRevision, item => item.Period).OrderBy(group => group.Key)
            .Select(group => $"Attached {(group.Key ? "revised outcomes" : "the outcomes")} for {Span(group)}.");
    }

    public static double[] Numbers(string json) => JsonSerializer.Deserialize(json, StoredTypes.Default.DoubleArray)!;

    private static string Text(double[] numbers) => JsonSerializer.Serialize(numbers, StoredTypes.Default.DoubleArray);

    private long Grid(double[] taus)
    {
        var text = Text(taus);
        return grids.TryGetValue(text, out var id)
            ? id
            : grids[text] = ledger.Number("SELECT id FROM grids WHERE taus = $1", text)
            ?? ledger.Number("INSERT INTO grids (taus) VALUES ($1) RETURNING id", text)!.Value;
    }

    /// <summary>The table's rows are ordered by model, target, origin and tau, so each forecast is a run of them.</summary>
    private static IEnumerable<Distribution> Distributions(Table table)
    {
        var (models, targets, origins, periods) =
            (table.Texts("model"), table.Texts("target"), table.Periods("origin"), table.Periods("period"));
        var (taus, quantiles) = (table.Numbers("tau"), table.Numbers("forecast"));
        for (int first = 0, next = 1; first < table.RowCount; next++)
        {
            if (next == table.RowCount || (models[next], targets[next], origins[next]) != (models[first], targets[first], origins[first]))
            {
                yield return new Distribution(
                    models[first], targets[first], origins[first], periods[first], taus[first..next], quantiles[first..next]);
                first = next;
            }
        }
    }

    private static string Cause(IEnumerable<string> sources) =>
        sources.Any() ? $"the data of {Names.List(sources.Distinct())} changed" : "an earlier origin's data, or tailspan itself, changed";

    private static string Span(IEnumerable<Period> periods) =>
        periods.Distinct().Order().ToList() is { Count: > 1 } all
            ? $"{all.Count} periods from {all[0]} to {all[^1]}"
            : $"{periods.First()}";

    private sealed record Distribution(string Model, string Target, Period Origin, Period Period, double[] Taus, double[] Quantiles);
}
