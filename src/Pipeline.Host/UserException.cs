namespace Tailspan.Host;

internal static class ExitCode
{
    public const int Success = 0;
    public const int Failed = 1;
    public const int BadUsage = 2;

    /// <summary>What a shell reports for a process ended by Ctrl-C.</summary>
    public const int Interrupted = 130;
}

/// <summary>A failure whose message, shown alone, tells the user what to do.</summary>
internal class UserException(string message, int exitCode = ExitCode.BadUsage) : Exception(message)
{
    public int Exit { get; } = exitCode;

    /// <summary>Words for any failure, with no stack trace.</summary>
    public static string Explain(Exception error) => error switch
    {
        UserException or StageException => error.Message,
        IOException { HResult: NoSpace or WindowsDiskFull } =>
            $"the disk is full ({error.Message}). Free some space, with 'tailspan runs gc' for instance, and run again: "
            + "finished stages are kept.",
        IOException or UnauthorizedAccessException => $"{error.Message} Check the path, its permissions and the free space, and run again.",
        Microsoft.Data.Sqlite.SqliteException =>
            $"the ledger could not be read or written, and is as it was ({error.Message}) Check the free space, "
            + "or restore ledger.db from a backup.",
        OutOfMemoryException => "there is not enough memory. Use fewer threads, quantiles or rows.",
        _ => $"a fault in tailspan ({error.GetType().Name}: {error.Message}). Please report it, with the run's log.",
    };

    private const int NoSpace = 28;
    private const int WindowsDiskFull = unchecked((int)0x80070070);
}
