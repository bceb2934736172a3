using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Tailspan.Reporting.Tests;

/// <summary>A report in a browser tab, with everything that went wrong there.</summary>
public sealed class OpenReport : IAsyncDisposable
{
    /// <summary>
    /// Each figure with fewer panels than it should have, or with a panel that shows nothing, or has not found its scale.
    /// </summary>
    private const string FindBlanks = """
        () => [...document.querySelectorAll("figure")].flatMap((figure) => {
          const chart = figure.querySelector(".chart");
          if (!chart.data) return [`${figure.id} is not drawn`];
          const hasMarks = (panel) => panel.querySelector('.js-line[d^="M"], .point[d^="M"], .point path[d^="M"], .hm image');
          const wanted = new Set(chart.data.map((trace) => trace.xaxis)).size;
          const drawn = [...chart.querySelectorAll(".cartesianlayer .subplot")].filter(hasMarks).length;
          if (drawn !== wanted) return [`${figure.id} shows ${drawn} of ${wanted} panels`];
          const { type, range } = chart._fullLayout.yaxis;
          return type === "linear" && range[1] === 4 ? [`${figure.id} has Plotly's range for an empty axis`] : [];
        })
        """;

    private readonly ConcurrentQueue<string> faults = [];
    private readonly TaskCompletionSource crashed = new();

    public OpenReport(IPage page, string address)
    {
        (Page, Address) = (page, address);
        page.PageError += (_, error) =>
        {
            faults.Enqueue(error);
            crashed.TrySetResult();
        };
        page.Console += (_, message) => Note(message.Type == "error", message.Text);
        page.Request += (_, request) =>
            Note(request.Url != address && request.Url.Split(':')[0] is not ("data" or "blob"), $"asked for {request.Url}");
    }

    public IPage Page { get; }

    public string Address { get; }

    public ILocator Find(string id) => Page.Locator($"[id='{id}']");

    /// <summary>Waits for the charts; then there must be no error, no request and no blank panel.</summary>
    public async Task AssertSoundAsync()
    {
        await Task.WhenAny(
            crashed.Task, Page.WaitForSelectorAsync("figure:not([data-drawn])", new() { State = WaitForSelectorState.Detached }));
        Assert.Empty(faults);
        Assert.Empty(await BlanksAsync());
    }

    public Task<string[]> BlanksAsync() => Page.EvaluateAsync<string[]>(FindBlanks);

    public async Task<List<string>> IdsAsync(string selector) =>
        [.. await Page.Locator(selector).EvaluateAllAsync<string[]>("all => all.map(element => element.id)")];

    /// <summary>The values of the first trace with a name.</summary>
    public Task<double[]> DrawnAsync(string figure, string name) =>
        Find(figure).Locator(".chart").EvaluateAsync<double[]>("(chart, name) => chart.data.find(trace => trace.name === name).y", name);

    /// <summary>Presses a figure's button, and reads the file that it saves.</summary>
    public async Task<System.Xml.Linq.XDocument> SaveAsync(string figure)
    {
        var download = await Page.RunAndWaitForDownloadAsync(() => Find(figure).Locator("button").ClickAsync());
        Assert.EndsWith(".svg", download.SuggestedFilename, StringComparison.Ordinal);
        return System.Xml.Linq.XDocument.Load(await download.PathAsync());
    }

    public async ValueTask DisposeAsync() => await Page.CloseAsync();

    private void Note(bool isFault, string text)
    {
        if (isFault)
        {
            faults.Enqueue(text);
        }
    }
}
