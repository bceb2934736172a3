using Microsoft.Playwright;

namespace Tailspan.Reporting.Tests;

/// <summary>The Chromium on PATH, started once for all the tests that ask for it.</summary>
public sealed class Chromium : IAsyncLifetime
{
    public const string Collection = "in a browser";

    private IPlaywright? playwright;
    private IBrowser? browser;

    /// <param name="script">Runs before the page's own scripts.</param>
    public async Task<OpenReport> OpenAsync(string path, int width = 1200, string? script = null)
    {
        var program = Needs.Program("chromium");
        playwright ??= await Playwright.CreateAsync();
        browser ??= await playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = program,
            Args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
        });
        var page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = width, Height = 900 } });
        page.SetDefaultTimeout(180_000);
        if (script is not null)
        {
            await page.AddInitScriptAsync(script);
        }

        var report = new OpenReport(page, new Uri(path).AbsoluteUri);
        await page.GotoAsync(report.Address);
        return report;
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        if (browser is not null)
        {
            await browser.CloseAsync();
        }

        playwright?.Dispose();
    }
}

[CollectionDefinition(Chromium.Collection)]
public sealed class InBrowser : ICollectionFixture<Chromium>;
