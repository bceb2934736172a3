using Tailspan.Stages.Ingest.Sources;

namespace Tailspan.Stages.Tests.Ingest;

public sealed class DownloadTests : IDisposable
{
    private const string February = "date,y\n2024-01,1\n2024-02,2\n";
    private const string March = February + "2024-03,3\n";

    private readonly Publisher publisher = new();
    private readonly ReadStage stage = new();

    private ReadOptions Options => new() { File = publisher.File, Url = publisher.Url("/data.csv") };

    public void Dispose() => publisher.Dispose();

    [Fact]
    public async Task The_data_folder_comes_first_then_the_workflows_folder_then_the_snapshot()
    {
        var run = publisher.Run with { DataFolder = publisher.Folder.PathOf("data") };
        publisher.Serve(February);
        await AssertGivesAsync([1, 2], run);
        publisher.Serve(March);
        await AssertGivesAsync([1, 2], run);
        publisher.Folder.Write("workflow/data.csv", "y\n4\n");
        await AssertGivesAsync([4], run);
        publisher.Folder.Write("data/data.csv", "y\n5\n");
        await AssertGivesAsync([5], run with { Refresh = true });

        Assert.StartsWith("tailspan/", Assert.Single(publisher.Requests).Headers["User-Agent"]);
    }

    [Fact]
    public async Task Offline_says_where_it_looked_and_asks_nobody()
    {
        var offline = publisher.Update with { Offline = true, DataFolder = publisher.Folder.PathOf("data") };

        var message = await Publisher.RefusalAsync(stage, Options, offline);

        Assert.Contains($"'data.csv' is not in {offline.DataFolder} or {publisher.File.Folder}. "
            + "There is no snapshot of it, and the run is offline.", message);
        Assert.Empty(publisher.Requests);
    }

    [Fact]
    public async Task A_file_that_is_nowhere_offers_a_near_name()
    {
        publisher.Folder.Write("workflow/Data.xlsx", "");

        Assert.Contains("Did you mean 'Data.xlsx'?", await Publisher.RefusalAsync(stage, Options with { Url = null }, publisher.Run));
    }

    [Fact]
    public async Task An_update_asks_conditionally_and_takes_what_is_new()
    {
        const string modified = "Fri, 01 Mar 2024 10:00:00 GMT";
        publisher.Answer = (request, response) =>
        {
            (response.Headers["ETag"], response.Headers["Last-Modified"]) = ("\"one\"", modified);
            var isKnown = request.Headers["If-None-Match"] == "\"one\"" && request.Headers["If-Modified-Since"] == modified;
            Publisher.Send(response, isKnown ? "" : publisher.Requests.Count == 1 ? February : March, isKnown ? 304 : 200);
        };

        await ValuesAsync(publisher.Run);
        await AssertGivesAsync([1, 2], publisher.Update);
        publisher.Serve(March);
        await AssertGivesAsync([1, 2, 3], publisher.Update);
        await AssertGivesAsync([1, 2, 3], publisher.Run with { Offline = true });
        Assert.Equal((3, 0), (publisher.Requests.Count, publisher.Warnings.Count));
    }

    [Theory]
    [InlineData(403, "Forbidden", "answered 403")]
    [InlineData(200, "<!DOCTYPE html><html>Not found, 404</html>", "is a web page")]
    [InlineData(200, "", "is empty")]
    [InlineData(200, "date,y\n2024-01,1\n", "ends before the data already held")]
    [InlineData(200, "Error\n500\n", "ends before the data already held")]
    public async Task A_redirect_is_followed_and_a_bad_answer_leaves_the_last_good_snapshot(int status, string body, string reason)
    {
        publisher.Answer = (request, response) =>
        {
            response.RedirectLocation = publisher.Url("/moved.csv");
            Publisher.Send(response, February, request.Url.AbsolutePath == "/moved.csv" ? 200 : 301);
        };
        await AssertGivesAsync([1, 2], publisher.Run);
        var stored = publisher.Stored.ToDictionary(path => path, File.ReadAllText);
        publisher.Serve(body, status);

        Assert.Contains(reason, await Publisher.RefusalAsync(stage, Options with { OnFailure = FailureRule.Fail }, publisher.Update));
        await AssertGivesAsync([1, 2], publisher.Update);
        Assert.Matches($"^Could not download data.csv from .*{reason}.* is used instead", Assert.Single(publisher.Warnings));
        Assert.Equal(stored, publisher.Stored.ToDictionary(path => path, File.ReadAllText));
        Assert.Equal(4, publisher.Requests.Count);
    }

    [Fact]
    public async Task A_busy_server_is_asked_again_but_not_for_ever()
    {
        publisher.Answer = (_, response) =>
        {
            response.Headers["Retry-After"] = "0";
            Publisher.Send(response, February, publisher.Requests.Count switch { < 4 => 503, 4 => 429, _ => 200 });
        };

        Assert.Contains("answered 503", await Publisher.RefusalAsync(stage, Options with { Retries = 1 }, publisher.Run));
        Assert.Equal(2, publisher.Requests.Count);
        await AssertGivesAsync([1, 2], publisher.Run);
    }

    [Fact]
    public async Task A_transfer_that_breaks_is_started_again()
    {
        publisher.Answer = (_, response) =>
        {
            response.ContentLength64 = 1000;
            response.OutputStream.Write("date,y\n2023-11,8\n2023-12,9\n2024-01,1\n2024-02,2\n2024-03,3\n"u8);
            publisher.Serve(February);
            response.Abort();
        };

        await AssertGivesAsync([1, 2], publisher.Run);
    }

    [Fact]
    public async Task A_server_that_stalls_in_the_body_times_out()
    {
        using var released = new ManualResetEventSlim();
        publisher.Answer = (_, response) =>
        {
            response.OutputStream.Write("date,y\n"u8);
            released.Wait();
        };

        var message = await Publisher.RefusalAsync(stage, Options with { Timeout = 1, Retries = 0 }, publisher.Run);
        released.Set();

        Assert.Contains("no complete answer in 1 s", message);
        Assert.Empty(publisher.Stored);
    }

    [Fact]
    public async Task An_oversized_download_is_refused_at_its_first_bytes()
    {
        publisher.Answer = (_, response) =>
        {
            response.ContentLength64 = 600_000_000;
            response.OutputStream.Write(new byte[100_000]);
            response.Abort();
        };

        Assert.Contains("larger than 500 MB", await Publisher.RefusalAsync(stage, Options, publisher.Run));
    }

    [Theory]
    [InlineData(".data", "date,y\n2024-01,7\n2024-02,2\n")]
    [InlineData(".json", "{\"Address\":")]
    [InlineData(".json", "{}")]
    public async Task A_damaged_snapshot_is_fetched_again(string extension, string damage)
    {
        publisher.Serve(February);
        await ValuesAsync(publisher.Run);
        await File.WriteAllTextAsync(publisher.Stored.Single(path => Path.GetExtension(path) == extension), damage);

        Assert.Contains("Its snapshot is damaged", await Publisher.RefusalAsync(stage, Options, publisher.Run with { Offline = true }));
        await AssertGivesAsync([1, 2], publisher.Run);
        Assert.Contains("is damaged, so it is downloaded again", Assert.Single(publisher.Warnings));
    }

    [Fact]
    public async Task What_a_killed_download_left_is_ignored_and_later_cleared()
    {
        publisher.Serve(February);
        await ValuesAsync(publisher.Run);
        var leftover = publisher.Folder.Write(Path.Combine(Path.GetDirectoryName(publisher.Stored[0])!, "abandoned.part"), March[..^4]);
        File.SetLastWriteTimeUtc(leftover, DateTime.UtcNow.AddDays(-1));

        await AssertGivesAsync([1, 2], publisher.Run);
        await ValuesAsync(publisher.Update);
        Assert.DoesNotContain(leftover, publisher.Stored);
    }

    [Fact]
    public async Task Downloads_at_once_each_get_a_whole_file()
    {
        publisher.Answer = (_, response) => Publisher.Send(
            response, $"date,y\n2024-01,{publisher.Requests.Count}\n2024-02,{publisher.Requests.Count}\n");

        var results = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => Task.Run(() => ValuesAsync(publisher.Update))));

        Assert.Equal(Enumerable.Range(1, 8).Select(number => (double[])[number, number]), results.OrderBy(values => values[0]));
        Assert.Contains(await ValuesAsync(publisher.Run with { Offline = true }), results);
        Assert.Empty(publisher.Warnings);
    }

    [Fact]
    public async Task Vintage_patterns_are_searched_like_the_file()
    {
        foreach (var name in (string[])["data/md_2020-02.csv", "data/md_2020-01.csv", "workflow/md_2019-01.csv", "workflow/data.csv"])
        {
            publisher.Folder.Write(name, "");
        }

        var options = new FredMdOptions
        {
            File = publisher.File,
            Vintages = [publisher.File with { Path = "md_*.csv" }, publisher.File with { Path = "none_*.csv" }]
        };

        var files = await ((ISourceStage)new FredMdStage()).AcquireAsync(options,
            publisher.Run with { DataFolder = publisher.Folder.PathOf("data") }, default);

        Assert.Equal(["data.csv", "md_2020-01.csv", "md_2020-02.csv"], files.Select(file => file.Name));
        Assert.Contains("'none_*.csv' is not in", Assert.Single(publisher.Warnings));
    }

    private async Task AssertGivesAsync(double[] expected, SourceEnvironment environment) =>
        Assert.Equal(expected, await ValuesAsync(environment));

    private async Task<double[]> ValuesAsync(SourceEnvironment environment) =>
        (await Publisher.LoadAsync(stage, Options, environment))["y"];
}
