using System.Collections.Concurrent;
using System.Net;
using System.Text;
using Tailspan.Stages.Ingest.Sources;

namespace Tailspan.Stages.Tests.Ingest;

/// <summary>A publisher on the loopback address whose answer a test can change, and a store to download into.</summary>
internal sealed class Publisher : IDisposable
{
    private readonly LoopbackServer server;

    public Publisher() => server = new LoopbackServer((request, response) => Answer(request, response));

    public Action<Request, HttpListenerResponse> Answer { get; set; } = (_, response) => Send(response, "", 404);

    public TempFolder Folder { get; } = new();

    public IReadOnlyCollection<Request> Requests => server.Requests;

    /// <summary>Everything that was said to the user.</summary>
    public ConcurrentQueue<string> Said { get; } = [];

    public ConcurrentQueue<string> Warnings { get; } = [];

    public FileRef File => new("data.csv", Folder.PathOf("workflow"));

    public SourceEnvironment Run => new()
    {
        SnapshotFolder = Folder.PathOf("snapshots"),
        Inform = Said.Enqueue,
        Warn = (Action<string>)Said.Enqueue + Warnings.Enqueue,
    };

    public SourceEnvironment Update => Run with { Refresh = true };

    public string[] Stored => Directory.GetFiles(Run.SnapshotFolder, "*", SearchOption.AllDirectories);

    public static void Send(HttpListenerResponse response, string body, int status = 200)
    {
        var bytes = Encoding.UTF8.GetBytes(body);
        (response.StatusCode, response.ContentLength64) = (status, bytes.Length);
        response.OutputStream.Write(bytes);
    }

    public static async Task<Loaded> LoadAsync(IStage stage, SourceOptions options, SourceEnvironment environment)
    {
        var files = await ((ISourceStage)stage).AcquireAsync(options, environment, CancellationToken.None);
        return Loaded.FromPaths(stage, options, [.. files.Select(file => file.Path)]);
    }

    public static async Task<string> RefusalAsync(IStage stage, SourceOptions options, SourceEnvironment environment) =>
        (await Assert.ThrowsAsync<StageException>(() => LoadAsync(stage, options, environment))).Message;

    public string Url(string path) => server.Address + path;

    public void Serve(string body, int status = 200) => Answer = (_, response) => Send(response, body, status);

    public void Dispose()
    {
        server.Dispose();
        Folder.Dispose();
    }
}
