namespace Tailspan.Stages.Ingest.Downloading;

/// <summary>A download that did not succeed. The message is whole sentences, starts in lower case, and holds no key.</summary>
internal sealed class DownloadFailure(string message) : Exception(message)
{
    /// <summary>True if asking again may help.</summary>
    public bool IsTransient { get; init; }

    /// <summary>How long the server asked to be left alone.</summary>
    public TimeSpan? RetryAfter { get; init; }
}
