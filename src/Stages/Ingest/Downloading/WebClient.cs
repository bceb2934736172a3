using System.Net;
using System.Text.Json;
using Polly;
using Polly.Retry;
using Tailspan.Stages.Ingest.Reading;
using Tailspan.Stages.Ingest.Reading.Rows;

namespace Tailspan.Stages.Ingest.Downloading;

/// <summary>
/// GET with a time limit, a size limit and retries. All three cover the body too, which is where a large download breaks.
/// </summary>
internal sealed class WebClient : IDisposable
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(1);

    private readonly HttpClient http = new(
        new SocketsHttpHandler { AutomaticDecompression = DecompressionMethods.All, MaxAutomaticRedirections = 10, UseCookies = false })
    {
        Timeout = Timeout.InfiniteTimeSpan,
    };

    private readonly ResiliencePipeline retry;
    private readonly int seconds;

    /// <param name="seconds">The time allowed for each attempt.</param>
    public WebClient(int seconds, int retries, Action<string> inform)
    {
        this.seconds = seconds;
        http.DefaultRequestHeaders.UserAgent.ParseAdd($"tailspan/{typeof(WebClient).Assembly.GetName().Version!.ToString(3)}");
        retry = retries == 0 ? ResiliencePipeline.Empty : new ResiliencePipelineBuilder().AddRetry(new RetryStrategyOptions
        {
            MaxRetryAttempts = retries,
            Delay = TimeSpan.FromSeconds(1),
            BackoffType = DelayBackoffType.Exponential,
            MaxDelay = LongestWait,
            ShouldHandle = attempt => ValueTask.FromResult(attempt.Outcome.Exception is DownloadFailure { IsTransient: true } failure
                && !(failure.RetryAfter > LongestWait)),
            DelayGenerator = attempt => ValueTask.FromResult((attempt.Outcome.Exception as DownloadFailure)?.RetryAfter),
            OnRetry = attempt =>
            {
                inform($"Trying again in {(int)attempt.RetryDelay.TotalSeconds} s: {attempt.Outcome.Exception!.Message}");
                return default;
            },
        }).Build();
    }

    /// <summary>Replaces <paramref name="content"/> with the answer's body. Null if the server says that nothing has changed.</summary>
    public async Task<Validators?> GetAsync(
        Uri address, Validators? known, Stream content, long mostBytes, CancellationToken cancellation) =>
        await retry.ExecuteAsync(async token => await AttemptAsync(address, known, content, mostBytes, token), cancellation);

    /// <summary>FRED's and the Treasury's own words for an error, in an answer that is JSON whatever its Content-Type says.</summary>
    public static string? ReasonIn(JsonElement answer, Uri asked) =>
        ((string[])["error_message", "message", "error"]).Select(field => ApiPage.Text(answer, field))
            .FirstOrDefault(text => text.Length > 0) is { } reason
            ? Place.Quote(WithoutKey(reason, asked), most: 400)
            : null;

    public void Dispose() => http.Dispose();

    /// <summary>A server or a proxy may repeat the request in its complaint.</summary>
    private static string WithoutKey(string text, Uri asked) =>
        asked.Parameter(FredApi.KeyParameter) is { Length: > 0 } key ? text.Replace(key, "***", StringComparison.OrdinalIgnoreCase) : text;

    private static async Task<DownloadFailure> RefusalAsync(HttpResponseMessage response, Uri asked, CancellationToken cancellation)
    {
        var body = new byte[1 << 14];
        var length = await (await response.Content.ReadAsStreamAsync(cancellation)).ReadAtLeastAsync(body, body.Length,
            throwOnEndOfStream: false, cancellation);
        string? reason = null;
        try
        {
            using var json = JsonDocument.Parse(body.AsMemory(0, length));
            reason = ReasonIn(json.RootElement, asked);
        }
        catch (JsonException)
        {
            // An error page says no more than its status does.
        }

        var status = (int)response.StatusCode;
        var isTransient = status is 408 or 429 or (>= 500 and not 501);
        var cure = isTransient ? "Try again later."
            : status is 401 or 403 ? "It refuses this program or this network; download the file in a browser instead."
            : status < 400 ? "It redirects in a circle, or from https to http; give the final address as 'url'."
            : "Check 'url' and the stage's other options.";
        var wait = response.Headers.RetryAfter?.Delta ?? (response.Headers.RetryAfter?.Date - DateTimeOffset.UtcNow);
        return new DownloadFailure($"the server answered {status} ({response.StatusCode}){(reason is null ? "" : $": {reason}")}. {cure}")
        {
            IsTransient = isTransient,
            RetryAfter = wait < TimeSpan.Zero ? TimeSpan.Zero : wait,
        };
    }

    private async Task<Validators?> AttemptAsync(
        Uri address, Validators? known, Stream content, long mostBytes, CancellationToken cancellation)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(TimeSpan.FromSeconds(seconds));
        using var request = new HttpRequestMessage(HttpMethod.Get, address);
        request.Headers.IfModifiedSince = known?.LastModified;
        if (known?.ETag is { } tag)
        {
            request.Headers.TryAddWithoutValidation("If-None-Match", tag);
        }

        var isWriting = false;
        try
        {
            using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, deadline.Token);
            if (response.StatusCode == HttpStatusCode.NotModified && known is not null)
            {
                return null;
            }

            if (response.StatusCode is not (HttpStatusCode.OK or HttpStatusCode.NonAuthoritativeInformation))
            {
                throw await RefusalAsync(response, address, deadline.Token);
            }

            content.SetLength(0);
            var (body, buffer) = (await response.Content.ReadAsStreamAsync(deadline.Token), new byte[1 << 16]);
            for (int count; (count = await body.ReadAsync(buffer, deadline.Token)) > 0;)
            {
                if (Math.Max(content.Position + count, response.Content.Headers.ContentLength ?? 0) > mostBytes)
                {
                    throw new DownloadFailure($"the answer is larger than {Limits.Size(mostBytes)}, which is the limit. Ask for less.");
                }

                isWriting = true;
                content.Write(buffer, 0, count);
                isWriting = false;
            }

            return new Validators(response.Headers.ETag?.ToString(), response.Content.Headers.LastModified);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new DownloadFailure(
                $"there was no complete answer in {seconds} s. Try again later, or raise 'timeout'.")
            { IsTransient = true };
        }
        catch (Exception error) when (!isWriting
            && error is HttpRequestException or IOException or InvalidDataException or InvalidOperationException or UriFormatException)
        {
            var cause = WithoutKey(error.GetBaseException().Message, address).TrimEnd('.');
            throw new DownloadFailure($"the connection failed ({cause}). Check the network and 'url'.") { IsTransient = true };
        }
    }
}
