using System.Globalization;
using System.Text.Json.Nodes;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Time.Testing;
using Tailspan.Host.Ledger;

namespace Tailspan.Host.Tests.Nightly;

/// <summary>The desk's file has 180 months, to 2014-12, unless a test writes another.</summary>
public sealed class UpdateTests : IDisposable
{
    public const string RealTime =
        """
        name: nights
        schedule: 0 6 * * *
        stages:
          data: {uses: read, file: returns.csv}
          forecast:
            uses: forecast
            data: data
            targets: [y]
            predictors: [x1, x2]
            quantiles: [0.1, 0.5, 0.9]
            timing: real-time
            first_forecast: 2012-01
            models:
              fixed: {predictors: [x1]}
          tail-risk: {uses: tail-risk, forecast: forecast}

        """;

    private readonly FakeTimeProvider clock = new(new DateTimeOffset(2015, 1, 10, 6, 0, 0, TimeSpan.Zero))
    {
        AutoAdvanceAmount = TimeSpan.FromSeconds(1),
    };
    private readonly Desk desk = new(RealTime);

    public UpdateTests() => desk.Clock = clock;

    public void Dispose() => desk.Dispose();

    [Fact]
    public async Task Data_of_another_frequency_open_another_book()
    {
        (await desk.UpdateAsync("--set", "stages.forecast.first_forecast=~")).Succeeded();
        (await desk.UpdateAsync("--set", "stages.forecast.first_forecast=~", "--set", "stages.data.date=none")).Succeeded();

        Assert.Equal(["2014-12", "180"], (await LedgerAsync()).GroupBy(row => row["book"]).Select(book => book.Last()["origin"]));
    }

    [Fact]
    public async Task An_export_never_replaces_the_ledger_and_an_emptied_ledger_is_noticed()
    {
        await desk.UpdateAsync();
        (await desk.CallAsync("ledger", "export", desk.Folder.PathOf("all.csv"))).Succeeded();
        (await desk.CallAsync("ledger", "export", desk.Folder.PathOf("all.csv"))).Succeeded();

        Assert.Contains("not an earlier export", (await desk.CallAsync("ledger", "export", desk.Store.Ledger)).Error);
        Assert.Contains(
            "not an earlier export", (await desk.CallAsync("runs", "export", "latest", desk.Folder.PathOf("returns.csv"))).Error);
        File.WriteAllText(desk.Store.Ledger, "");
        Assert.Contains("has been emptied", (await desk.CallAsync("runs", "gc", "--keep", "0")).Error);
    }

    [Fact]
    public async Task The_first_night_backfills_and_the_next_has_nothing_new()
    {
        var first = (await desk.UpdateAsync()).Succeeded().Output;
        clock.Advance(TimeSpan.FromDays(1));
        var second = (await desk.UpdateAsync()).Succeeded().Output;

        Assert.Contains("Issued the forecasts for 2015-01.", first);
        Assert.Contains("Backfilled the forecasts for 36 periods from 2012-01 to 2014-12.", first);
        Assert.StartsWith("Nothing new as of 2015-01-11.", second);
        Assert.Equal(["2015-01"], (await LedgerAsync()).Where(row => row["backfilled"] == "false").Select(row => row["period"]).Distinct());
    }

    [Fact]
    public async Task A_new_month_computes_one_origin_attaches_an_outcome_and_equals_a_cold_run()
    {
        await desk.UpdateAsync();
        NextMonth(Desk.Returns(181));
        var night = (await desk.UpdateAsync()).Succeeded().Output;
        using var cold = new Desk(RealTime);
        cold.Folder.Write("returns.csv", Desk.Returns(181));
        await cold.RunAsync();

        Assert.Equal((1, 37), (desk.Latest.Stages[1].PartsComputed, desk.Latest.Stages[1].PartsReused));
        Assert.Equal(cold.Tables(), desk.Tables());
        Assert.Contains("Attached the outcomes for 2015-01.", night);
        var january = (await LedgerAsync()).First(row => row["period"] == "2015-01");
        Assert.Equal(Number(Desk.Rows(Desk.Returns(181))[^1]["y"]), Number(january["actual"]));
        Assert.Equal(("1", "2015-01-10"), (january["version"], january["as_of"]));
    }

    [Fact]
    public async Task An_unfinished_month_is_ignored()
    {
        await desk.UpdateAsync();
        desk.Folder.Write("returns.csv", Desk.Returns(181));

        Assert.StartsWith("Nothing new", (await desk.UpdateAsync()).Succeeded().Output);
    }

    [Fact]
    public async Task A_revision_adds_versions_and_scores_stay_as_first_issued()
    {
        await desk.UpdateAsync();
        var (issued, scores) = (await LedgerAsync(), (await desk.CallAsync("ledger", "scores")).Succeeded().Output);
        desk.Folder.Write("returns.csv", Desk.Returns(180, row => row >= 177 ? 1 : 0));
        var night = (await desk.UpdateAsync()).Succeeded().Output;

        var revised = (await LedgerAsync()).Where(row => row["version"] == "2").ToList();
        Assert.Equal(["2014-10", "2014-11", "2014-12"], revised.Select(row => row["origin"]).Distinct());
        Assert.All(revised, row => Assert.Contains("the data of 'data' changed", row["change"]));
        Assert.Contains("Added new versions of 3 forecasts", night);
        Assert.Equal(issued, await LedgerAsync("--first-issued"));
        Assert.Equal(scores, (await desk.CallAsync("ledger", "scores")).Output);
        Assert.Contains("Added new versions", (await desk.CallAsync("ledger", "changes")).Output);
    }

    [Fact]
    public async Task Other_options_open_another_book_and_the_ledger_refuses_rewriting()
    {
        await desk.UpdateAsync();
        await desk.UpdateAsync("--set", "stages.forecast.window=100");

        Assert.Equal([("1", "1"), ("2", "1")], (await LedgerAsync()).Select(row => (row["book"], row["version"])).Distinct());
        using var ledger = new LedgerDatabase(desk.Store);
        Assert.Contains(
            "never rewritten", Assert.Throws<SqliteException>(() => ledger.Execute("UPDATE forecasts SET quantiles = '[]'")).Message);
        Assert.Contains("never rewritten", Assert.Throws<SqliteException>(() => ledger.Execute("DELETE FROM outcomes")).Message);
    }

    [Fact]
    public async Task A_replayed_night_knows_only_its_past_and_cannot_go_behind_a_later_one()
    {
        (await desk.UpdateAsync("--as-of", "2013-06-15")).Succeeded();
        var replayed = await LedgerAsync();

        Assert.Equal(("2013-05", "", "true"), (replayed[^1]["origin"], replayed[^1]["actual"], replayed[^1]["replayed"]));
        Assert.StartsWith("identical", (await desk.CallAsync("runs", "reproduce", "latest")).Output);
        Assert.Contains("was not entered", (await desk.UpdateAsync("--as-of", "2013-01-15")).Succeeded().Output);
        Assert.Equal(replayed, await LedgerAsync());
        Assert.Equal(2, (await desk.UpdateAsync("--as-of", "2015-02-01")).Exit);
    }

    [Fact]
    public async Task Runs_that_the_ledger_cites_survive_any_collection()
    {
        await desk.UpdateAsync();
        var issuer = desk.Latest.Id;
        await desk.UpdateAsync();
        await desk.CallAsync("runs", "gc", "--keep", "0");

        Assert.Equal([issuer], desk.Store.Runs.All(Assert.Fail).Select(run => run.Id));
        Assert.StartsWith("identical", (await desk.CallAsync("runs", "reproduce", issuer)).Output);
    }

    [Fact]
    public async Task An_alert_reaches_the_summary_and_the_log_and_the_webhook_once_it_answers()
    {
        var status = 500;
        using var server = new LoopbackServer((_, response) => response.StatusCode = status);
        desk.Edit(
            "study.yaml",
            "forecast: forecast}",
            $"forecast: forecast, thresholds: {{indicator: left, above: -100}}}}\nwebhook: {server.Address}/hook");

        (await desk.UpdateAsync("--set", "webhook=~")).Succeeded();
        var first = (await desk.UpdateAsync()).Succeeded();
        Assert.Contains("Alerts", first.Output);
        Assert.Contains("ALERT", desk.Folder.Read($".tailspan/runs/{desk.Latest.Id}/log.jsonl"));
        Assert.Contains("it answered 500", first.Error);
        status = 204;
        await desk.UpdateAsync();
        await desk.UpdateAsync();

        Assert.Equal(2, server.Requests.Count);
        Assert.Contains("2015-01", (string?)JsonNode.Parse(server.Requests.Last().Body)!["alerts"]![0]);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private void NextMonth(string data)
    {
        clock.Advance(TimeSpan.FromDays(31));
        desk.Folder.Write("returns.csv", data);
    }

    private async Task<List<Dictionary<string, string>>> LedgerAsync(params string[] options) =>
        Desk.Rows((await desk.CallAsync(["ledger", "export", .. options])).Succeeded().Output);
}
