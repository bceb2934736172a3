using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tailspan.Host.Store;

/// <summary>
/// The folder that holds runs, their files, the cache and the ledger. Opening it writes nothing; writers take <see cref="LockAsync"/>.
/// </summary>
internal sealed class RunStore
{
    public const string DefaultFolder = ".tailspan";
    private const int CurrentFormat = 1;

    public RunStore(string folder)
    {
        Folder = folder;
        Objects = new ObjectStore(PathOf("objects"));
        Runs = new RunIndex(PathOf("runs"));
        Cache = new StageCache(PathOf("cache"), Objects);
        CheckFormat();
    }

    /// <summary>As the user named it.</summary>
    public string Folder { get; }

    public ObjectStore Objects { get; }

    public RunIndex Runs { get; }

    public StageCache Cache { get; }

    public string Snapshots => PathOf("snapshots");

    public string Jobs => PathOf("jobs");

    public string Ledger => PathOf("ledger.db");

    /// <summary>What to add to a command so that it uses this store.</summary>
    public string Argument => Folder == DefaultFolder ? "" : $" --store {ShellWord(Folder)}";

    private string FormatFile => PathOf("store.json");

    /// <summary>Names the run in progress, so that the next one can tell that it was killed.</summary>
    private string CurrentFile => PathOf("current");

    public string PathOf(string name) => Path.Combine(Folder, name);

    /// <summary>
    /// Waits until no other process is writing, then tidies up after one that was killed. The system frees the lock if this one is.
    /// </summary>
    public async Task<IDisposable> LockAsync(Action<string> tell, CancellationToken cancellation)
    {
        Directory.CreateDirectory(Folder);
        var held = TryLock();
        if (held is null)
        {
            tell($"Another tailspan is using {Folder}; waiting for it. Use --store to run side by side.");
        }

        while (held is null)
        {
            await Task.Delay(100, cancellation);
            held = TryLock();
        }

        try
        {
            if (!File.Exists(FormatFile))
            {
                AtomicFile.Write(FormatFile, Encoding.UTF8.GetBytes($"{{ \"format\": {CurrentFormat} }}\n"), isDurable: true);
            }

            Recover();
            return held;
        }
        catch
        {
            held.Dispose();
            throw;
        }
    }

    public void Begin(RunManifest run)
    {
        AtomicFile.Write(CurrentFile, Encoding.UTF8.GetBytes(run.Id));
        Runs.Save(run);
    }

    public void Finish(RunManifest run)
    {
        Runs.Save(run);
        File.Delete(CurrentFile);
    }

    private static string ShellWord(string text) =>
        text.All(letter => char.IsLetterOrDigit(letter) || letter is '/' or '.' or '_' or '-' or ':')
            ? text
            : $"'{text.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    private FileStream? TryLock()
    {
        const int WouldBlockOnLinux = 11, WouldBlockOnMac = 35, SharingViolation = unchecked((int)0x80070020);
        try
        {
            return new FileStream(PathOf("lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (error.HResult is WouldBlockOnLinux or WouldBlockOnMac or SharingViolation)
        {
            return null;
        }
    }

    private void Recover()
    {
        Objects.DiscardIncoming();
        if (File.Exists(CurrentFile) && File.ReadAllText(CurrentFile) is var id)
        {
            File.Delete(CurrentFile);
            if (Runs.TryRead(id) is { Status: RunStatus.Running } killed)
            {
                Runs.Save(killed with { Status = RunStatus.Interrupted, Error = "The process ended before the run did." });
            }
        }
    }

    private void CheckFormat()
    {
        if (File.Exists(Folder))
        {
            throw new UserException($"the store {Folder} is a file. Name a folder with --store.");
        }

        try
        {
            if (File.Exists(FormatFile) && (int?)JsonNode.Parse(File.ReadAllBytes(FormatFile))?["format"] is > CurrentFormat and var format)
            {
                throw new UserException(
                    $"the store {Folder} has format {format}, from a later tailspan. Upgrade, or name another with --store.",
                    ExitCode.Failed);
            }
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException)
        {
            throw new UserException(
                $"{FormatFile} is damaged. If this tailspan is the newest to have used the store, delete that one file.", ExitCode.Failed);
        }
    }
}
