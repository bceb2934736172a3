using System.Globalization;

namespace Tailspan.Stages.Ingest.Downloading;

/// <summary>Gets one source's file from its snapshot or its publisher.</summary>
internal sealed record Download
{
    /// <summary>The file's name.</summary>
    public required string Name { get; init; }

    /// <summary>What to call the data in messages.</summary>
    public required string Subject { get; init; }

    public required Protocol Protocol { get; init; }

    public required int TimeoutSeconds { get; init; }

    public required int Retries { get; init; }

    /// <summary>True if the last good snapshot may stand in for a download that fails.</summary>
    public required bool FallsBack { get; init; }

    /// <summary>Reads a file as the stage will, and gives the last day that it covers. It throws if the file cannot be read.</summary>
    public required Func<SourceFile, DateOnly?> Prove { get; init; }

    /// <summary>The address without its query, which may hold a token of the user's.</summary>
    private string Shown => Protocol.Address.GetLeftPart(UriPartial.Path);

    /// <param name="searched">A sentence on where the file was looked for.</param>
    public async Task<SourceFile> GetAsync(SourceEnvironment environment, string searched, CancellationToken cancellation)
    {
        var snapshots = new Snapshots(environment.SnapshotFolder, Protocol.Address);
        var snapshot = snapshots.Find(out var isDamaged);
        if (snapshot is not null && (environment.Offline || !environment.Refresh))
        {
            environment.Inform($"Using {Subject} as downloaded on {Day(snapshot)}; 'tailspan update' asks for newer data.");
            return new SourceFile(Name, snapshots.PathOf(snapshot));
        }

        if (environment.Offline)
        {
            throw new StageException(
                $"{searched} {(isDamaged ? "Its snapshot is damaged" : "There is no snapshot of it")}, and the run is offline. "
                + $"Run without --offline to download it from {Shown}, or put the file in the folder that --data names.",
                "file");
        }

        if (isDamaged)
        {
            environment.Warn($"The snapshot of {Subject} is damaged, so it is downloaded again.");
        }

        try
        {
            snapshot = await RefreshAsync(snapshots, snapshot, environment, cancellation);
        }
        catch (Exception error) when (error is DownloadFailure or IOException or UnauthorizedAccessException)
        {
            var reason = error is DownloadFailure
                ? error.Message
                : $"it cannot be stored ({error.Message}). Make room in the store, or check its permissions.";
            var what = $"{Subject} from {Shown}: {reason}";
            if (snapshot is null || !FallsBack)
            {
                throw new StageException(
                    $"cannot download {what} " + (snapshot is null
                        ? $"You can also save the file as {Name} in the folder that --data names."
                        : $"The snapshot of {Day(snapshot)} is kept; 'on_failure: warn' would go on with it."),
                    "url");
            }

            environment.Warn($"Could not download {what} The snapshot of {Day(snapshot)} is used instead.");
        }

        return new SourceFile(Name, snapshots.PathOf(snapshot));
    }

    private static string Day(Snapshot snapshot) => snapshot.Fetched.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    private async Task<Snapshot> RefreshAsync(
        Snapshots snapshots, Snapshot? known, SourceEnvironment environment, CancellationToken cancellation)
    {
        environment.Inform($"{(known is null ? "Downloading" : "Asking for newer")} {Subject} from {Shown}");
        var scratch = snapshots.NewScratchPath();
        try
        {
            Validators? validators;
            using (var client = new WebClient(TimeoutSeconds, Retries, environment.Inform))
            using (var content = File.Create(scratch))
            {
                validators = await Protocol.FetchAsync(client, known?.Validators, content, cancellation);
                content.Flush(flushToDisk: true);
            }

            if (validators is null)
            {
                return known!;
            }

            var hash = Fingerprint.OfFile(scratch);
            var fetched = new Snapshot(
                Shown, hash, DateTimeOffset.UtcNow, hash == known?.Hash ? known.Newest : Examine(scratch, known), validators);
            snapshots.Keep(fetched, scratch, known);
            return fetched;
        }
        finally
        {
            File.Delete(scratch);
        }
    }

    private DateOnly? Examine(string path, Snapshot? known)
    {
        DateOnly? newest;
        try
        {
            newest = Prove(new SourceFile(Name, path));
        }
        catch (StageException unreadable)
        {
            throw new DownloadFailure($"what came cannot be used: {unreadable.Message}");
        }

        // A mirror that lags, or a transfer cut at a line's end, reads perfectly well.
        return known?.Newest is { } before && !(newest >= before)
            ? throw new DownloadFailure(
                $"what came ends before the data already held, which reach {Period.Containing(before, Frequency.Day)}. "
                + "If the publisher has withdrawn data, save the file in the folder that --data names.")
            : newest;
    }
}
