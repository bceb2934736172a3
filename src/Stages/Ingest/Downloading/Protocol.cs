namespace Tailspan.Stages.Ingest.Downloading;

/// <summary>What a server said about the edition that it sent, by which it can later say that nothing has changed.</summary>
internal sealed record Validators(string? ETag, DateTimeOffset? LastModified);

/// <summary>How a publisher is asked for its data. This one fetches a single file.</summary>
internal class Protocol(Uri address)
{
    /// <summary>Identifies the data, and so the snapshot. It never holds a key.</summary>
    public Uri Address => address;

    /// <summary>
    /// Writes the data to <paramref name="content"/>. Null if they are still those that <paramref name="known"/> describes.
    /// </summary>
    public virtual Task<Validators?> FetchAsync(WebClient client, Validators? known, Stream content, CancellationToken cancellation) =>
        client.GetAsync(address, known, content, Reading.Limits.FileBytes, cancellation);
}
