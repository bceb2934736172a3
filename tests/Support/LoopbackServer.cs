using System.Collections.Concurrent;
using System.Collections.Specialized;
using System.Net;
using System.Net.Sockets;

namespace Tailspan.Tests.Support;

public sealed record Request(string Method, Uri Url, NameValueCollection Headers, string Body);

/// <summary>A web server on 127.0.0.1 that stands in for a publisher or a webhook.</summary>
public sealed class LoopbackServer : IDisposable
{
    private readonly HttpListener listener = new();
    private readonly ConcurrentQueue<Request> requests = [];

    public LoopbackServer(Action<Request, HttpListenerResponse> answer)
    {
        using (var probe = new TcpListener(IPAddress.Loopback, 0))
        {
            probe.Start();
            Address = $"http://127.0.0.1:{((IPEndPoint)probe.LocalEndpoint).Port}";
        }

        listener.Prefixes.Add(Address + "/");
        listener.Start();
        new Thread(() => Serve(answer)) { IsBackground = true }.Start();
    }

    /// <summary>The server's address, without a final slash.</summary>
    public string Address { get; }

    public IReadOnlyCollection<Request> Requests => requests;

    public void Dispose() => listener.Close();

    private void Serve(Action<Request, HttpListenerResponse> answer)
    {
        while (listener.IsListening)
        {
            try
            {
                var context = listener.GetContext();
                using var body = new StreamReader(context.Request.InputStream);
                var request = new Request(context.Request.HttpMethod, context.Request.Url!, context.Request.Headers, body.ReadToEnd());
                requests.Enqueue(request);
                answer(request, context.Response);
                context.Response.Close();
            }
            catch (Exception error) when (error
                is HttpListenerException or ObjectDisposedException or InvalidOperationException or IOException)
            {
                // The client hung up, or the test is over.
            }
        }
    }
}
