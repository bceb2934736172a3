namespace Tailspan.Stages.Ingest.Downloading;

/// <summary>FRED's series/observations. The key is added to each request at the last moment, and is held nowhere else.</summary>
internal sealed class FredApi(Uri address, bool withVintages, Func<string, string?> environment)
    : PagedApi(address, withVintages ? ["date", "value", "realtime_start", "realtime_end"] : ["date", "value"])
{
    public const string KeyParameter = "api_key";

    /// <summary>Not a setting, or a workflow from someone else could send any secret in the environment to its 'url'.</summary>
    public const string KeyVariable = "FRED_API_KEY";

    protected override Uri PageAddress(int number, int records) => environment(KeyVariable)?.Trim() is { Length: > 0 } key
        ? Address.With("file_type", "json").With("limit", "100000").With("offset", $"{records}").With(KeyParameter, key)
        : throw new DownloadFailure($"FRED's API needs a key. Put yours in the environment variable {KeyVariable}, "
            + "or give the address of fredgraph.csv, which needs none.");
}
