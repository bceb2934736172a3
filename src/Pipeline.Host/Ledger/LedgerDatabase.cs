using Microsoft.Data.Sqlite;
using Tailspan.Host.Store;

namespace Tailspan.Host.Ledger;

/// <summary>The SQLite file of issued forecasts: its tables, its version, and queries whose values are always parameters.</summary>
internal sealed class LedgerDatabase : IDisposable
{
    private const int CurrentFormat = 1;

    private const string Schema =
        """
        -- One update that found something new. as_of is the night it stood for; issued is the clock.
        CREATE TABLE nights (
            id INTEGER PRIMARY KEY, workflow TEXT NOT NULL, run TEXT NOT NULL, as_of TEXT NOT NULL, issued TEXT NOT NULL,
            replayed INTEGER NOT NULL);
        CREATE TABLE changes (
            night INTEGER NOT NULL REFERENCES nights, text TEXT NOT NULL);

        -- One forecast stage under one set of options. Other options make other forecasts, not revisions of these.
        CREATE TABLE books (
            id INTEGER PRIMARY KEY, workflow TEXT NOT NULL, stage TEXT NOT NULL, definition TEXT NOT NULL,
            params TEXT NOT NULL, labels TEXT NOT NULL, frequency TEXT NOT NULL, UNIQUE (workflow, stage, definition));
        CREATE TABLE grids (
            id INTEGER PRIMARY KEY, taus TEXT NOT NULL UNIQUE);

        -- quantiles is a JSON array, in the order of the grid's taus.
        CREATE TABLE forecasts (
            book INTEGER NOT NULL REFERENCES books, model TEXT NOT NULL, target TEXT NOT NULL, origin TEXT NOT NULL,
            version INTEGER NOT NULL, period TEXT NOT NULL, night INTEGER NOT NULL REFERENCES nights,
            backfilled INTEGER NOT NULL, change TEXT NOT NULL, grid INTEGER NOT NULL REFERENCES grids,
            quantiles TEXT NOT NULL, UNIQUE (book, model, target, origin, version));
        CREATE TABLE outcomes (
            book INTEGER NOT NULL REFERENCES books, target TEXT NOT NULL, period TEXT NOT NULL, version INTEGER NOT NULL,
            night INTEGER NOT NULL REFERENCES nights, value REAL NOT NULL, UNIQUE (book, target, period, version));

        -- What each source held at an origin, from the night that it first did.
        CREATE TABLE sources (
            book INTEGER NOT NULL REFERENCES books, origin TEXT NOT NULL, source TEXT NOT NULL,
            night INTEGER NOT NULL REFERENCES nights, vintage TEXT NOT NULL, newest TEXT NOT NULL, fingerprint TEXT NOT NULL,
            UNIQUE (book, origin, source, night));

        -- Working state: each stage's result at the last update, and the alerts raised.
        CREATE TABLE seen (
            workflow TEXT NOT NULL, stage TEXT NOT NULL, identity TEXT NOT NULL, PRIMARY KEY (workflow, stage));
        CREATE TABLE alerts (
            workflow TEXT NOT NULL, text TEXT NOT NULL, run TEXT NOT NULL, pending INTEGER NOT NULL, PRIMARY KEY (workflow,
            text));
        """;

    private static readonly string[] AppendOnly = ["nights", "changes", "books", "grids", "forecasts", "outcomes", "sources"];

    private readonly SqliteConnection connection;

    /// <summary>
    /// A reader too opens the file for writing if it may, since that is how SQLite undoes a killed writer's half of a night.
    /// </summary>
    public LedgerDatabase(RunStore store)
    {
        // SQLite takes an empty file for a new database, which it is only if the first update was killed.
        var path = store.Ledger;
        if (new FileInfo(path) is { Exists: true, Length: 0 }
            && store.Runs.All(_ => { }).Exists(run => run is { Status: RunStatus.Succeeded, Changes: not null }))
        {
            throw new UserException(
                $"{path} has been emptied. Restore it from a backup, or delete it to start a new ledger.", ExitCode.Failed);
        }

        connection = new SqliteConnection(
            new SqliteConnectionStringBuilder { DataSource = Path.GetFullPath(path), Pooling = false, ForeignKeys = true }.ToString());
        try
        {
            connection.Open();
            var format = Query("PRAGMA user_version", row => row.GetInt32(0)).Single();
            if (format > CurrentFormat)
            {
                throw new UserException($"{path} has format {format}, from a later tailspan. Upgrade to use it.", ExitCode.Failed);
            }

            if (format == 0)
            {
                var guards = AppendOnly.SelectMany(_ => (string[])["UPDATE", "DELETE"], (table, verb) =>
                    $"CREATE TRIGGER {table}_no_{verb} BEFORE {verb} ON {table} BEGIN SELECT RAISE(ABORT, 'the ledger is never rewritten'); END;");
                Execute($"BEGIN IMMEDIATE; {Schema} {string.Concat(guards)} PRAGMA user_version = {CurrentFormat}; COMMIT;");
            }
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    /// <summary>Everything that <paramref name="work"/> writes is kept, or nothing is.</summary>
    public T InTransaction<T>(Func<T> work)
    {
        using var transaction = connection.BeginTransaction();
        var result = work();
        transaction.Commit();
        return result;
    }

    /// <summary>Runs SQL whose parameters are $1, $2 and so on.</summary>
    public void Execute(string sql, params object[] values)
    {
        using var command = Command(sql, values);
        command.ExecuteNonQuery();
    }

    public List<T> Query<T>(string sql, Func<SqliteDataReader, T> read, params object[] values)
    {
        using var command = Command(sql, values);
        using var reader = command.ExecuteReader();
        var rows = new List<T>();
        while (reader.Read())
        {
            rows.Add(read(reader));
        }

        return rows;
    }

    /// <summary>The whole number that SQL gives, such as an id; null if it gives no row.</summary>
    public long? Number(string sql, params object[] values) => Query(sql, row => (long?)row.GetInt64(0), values).FirstOrDefault();

    public void Dispose() => connection.Dispose();

    private SqliteCommand Command(string sql, object[] values)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        command.Parameters.AddRange(values.Select((value, index) => new SqliteParameter($"${index + 1}", value)));
        return command;
    }
}
