using Microsoft.Data.Sqlite;

namespace Tailspan.Host.Ledger;

/// <summary>Which forecasts of the ledger to read.</summary>
/// <param name="Book">Null for every book.</param>
internal sealed record LedgerFilter(long? Book, bool IsFirstIssuedOnly, bool IsLiveOnly);

/// <summary>The ledger as tables.</summary>
internal sealed class LedgerReader(LedgerDatabase ledger)
{
    /// <summary>The version of the exported layout, which each row carries.</summary>
    private const int ExportFormat = 1;

    /// <summary>The runs that the ledger cites.</summary>
    public HashSet<string> Runs() => [.. ledger.Query("SELECT run FROM nights UNION SELECT run FROM alerts", row => row.GetString(0))];

    public List<long> BookIds() => ledger.Query("SELECT id FROM books ORDER BY id", row => row.GetInt64(0));

    public (string[] Header, List<string[]> Rows) Books() => (
        ["book", "workflow", "stage", "forecasts", "not backfilled", "revisions", "labels", "first params"],
        ledger.Query(
            """
            SELECT id, workflow, stage, sum(version = 1), sum(version = 1 AND NOT backfilled), sum(version > 1), labels, params
            FROM books JOIN forecasts ON book = id GROUP BY id
            """,
            Texts));

    public (string[] Header, List<string[]> Rows) Changes() => (
        ["as of", "workflow", "run", "change"],
        ledger.Query(
            "SELECT as_of || iif(replayed, ' (replayed)', ''), workflow, run, text FROM changes JOIN nights ON id = night ORDER BY changes.rowid",
            Texts));

    /// <summary>
    /// A row for each quantile of each version, with the latest outcome. It starts with the columns of a forecast stage's table.
    /// </summary>
    public Table Forecasts(LedgerFilter filter)
    {
        var grids = ledger.Query(
            "SELECT id, taus FROM grids", row => KeyValuePair.Create(row.GetInt64(0), BookWriter.Numbers(row.GetString(1)))).ToDictionary();
        var entries = ledger.Query(
            """
            SELECT model, target, origin, period, frequency, grid, quantiles,
                (SELECT value FROM outcomes o WHERE (o.book, o.target, o.period) = (f.book, f.target, f.period) ORDER BY o.version DESC),
                book, books.workflow, version, backfilled, replayed, as_of, issued, run, change, labels
            FROM forecasts f JOIN books ON books.id = book JOIN nights ON nights.id = night
            WHERE ($1 = 0 OR book = $1) AND (NOT $2 OR version = 1) AND (NOT $3 OR NOT backfilled)
            ORDER BY book, model, target, length(origin), origin, version
            """,
            row => new
            {
                Model = row.GetString(0),
                Target = row.GetString(1),
                Origin = PeriodOf(row, 2),
                Period = PeriodOf(row, 3),
                Taus = grids[row.GetInt64(5)],
                Quantiles = BookWriter.Numbers(row.GetString(6)),
                Actual = row.IsDBNull(7) ? double.NaN : row.GetDouble(7),
                Book = row.GetInt32(8),
                Workflow = row.GetString(9),
                Version = row.GetInt32(10),
                Backfilled = row.GetBoolean(11) ? "true" : "false",
                Replayed = row.GetBoolean(12) ? "true" : "false",
                AsOf = row.GetString(13),
                Issued = row.GetString(14),
                Run = row.GetString(15),
                Change = row.GetString(16),
                Labels = row.GetString(17),
            },
            filter.Book ?? 0,
            filter.IsFirstIssuedOnly,
            filter.IsLiveOnly);
        return Table.Of(entries.SelectMany(entry => Enumerable.Range(0, entry.Taus.Length), (entry, level) => (Entry: entry, Level: level)))
            .Text("model", row => row.Entry.Model)
            .Text("target", row => row.Entry.Target)
            .Period("origin", row => row.Entry.Origin)
            .Period("period", row => row.Entry.Period)
            .Number("tau", row => row.Entry.Taus[row.Level])
            .Number("forecast", row => row.Entry.Quantiles[row.Level])
            .Number("actual", row => row.Entry.Actual)
            .Text("timing", _ => "real-time")
            .Number("version", row => row.Entry.Version)
            .Text("backfilled", row => row.Entry.Backfilled)
            .Text("replayed", row => row.Entry.Replayed)
            .Text("as_of", row => row.Entry.AsOf)
            .Text("issued", row => row.Entry.Issued)
            .Text("run", row => row.Entry.Run)
            .Text("change", row => row.Entry.Change)
            .Number("book", row => row.Entry.Book)
            .Text("workflow", row => row.Entry.Workflow)
            .Text("labels", row => row.Entry.Labels)
            .Number("format", _ => ExportFormat)
            .Build();
    }

    private static Period PeriodOf(SqliteDataReader row, int column) =>
        Period.Parse(row.GetString(column), Enum.Parse<Frequency>(row.GetString(4), ignoreCase: true));

    private static string[] Texts(SqliteDataReader row) => [.. Enumerable.Range(0, row.FieldCount).Select(row.GetString)];
}
