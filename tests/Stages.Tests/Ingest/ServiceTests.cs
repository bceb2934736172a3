using System.Globalization;
using System.Text.Json;
using Tailspan.Stages.Ingest.Downloading;
using Tailspan.Stages.Ingest.Sources;

namespace Tailspan.Stages.Tests.Ingest;

/// <summary>FRED and the Treasury as their documentation and their clients describe them, played by a loopback server.</summary>
public sealed class ServiceTests : IDisposable
{
    private const string Key = "0123456789abcdef0123456789abcdef";

    private readonly Publisher publisher = new();
    private readonly FredStage fred = new(name => name == "FRED_API_KEY" ? Key : null);

    private FredOptions Api => new() { File = publisher.File, Series = "GDPX", Url = publisher.Url("/fred/series/observations") };

    private TreasuryDebtOptions Treasury =>
        new() { File = publisher.File, Url = publisher.Url("/v1/debt/mspd/mspd_table_1?format=csv&sort=record_date") };

    public void Dispose() => publisher.Dispose();

    [Fact]
    public async Task The_keyless_address_gets_the_series_id_and_no_key()
    {
        publisher.Serve("observation_date,GDPX\n2000-01-01,1\n2000-04-01,2\n");

        var series = await Publisher.LoadAsync(fred, Api with { Url = publisher.Url("/graph/fredgraph.csv") }, publisher.Run);

        Assert.Equal(("2000Q1..2000Q2", "?id=GDPX"), (series.Span, Assert.Single(publisher.Requests).Url.Query));
    }

    [Fact]
    public async Task The_API_is_paged_gives_vintages_and_leaves_the_key_nowhere()
    {
        object[] rows =
        [
            new { realtime_start = "2000-04-28", realtime_end = "2001-07-26", date = "2000-01-01", value = "100" },
            new { realtime_start = "2001-07-27", realtime_end = "9999-12-31", date = "2000-01-01", value = "101" },
            new { realtime_start = "2000-07-28", realtime_end = "9999-12-31", date = "2000-04-01", value = "." },
        ];
        publisher.Answer = (request, response) => Publisher.Send(response, JsonSerializer.Serialize(
            new
            {
                echo = request.Url.Query,
                count = 3,
                observations = rows.Skip(int.Parse(request.Url.Parameter("offset")!, CultureInfo.InvariantCulture)).Take(2)
            }));

        var series = await Publisher.LoadAsync(fred, Api with { Vintages = true }, publisher.Run);

        Assert.Equal([101, double.NaN], series["GDPX"]);
        Assert.Equal("2000Q1", series.Vintages.KnownAt(Period.Month(2000, 4)).Frame.Last.ToString());
        Assert.Equal([100, double.NaN], series.Vintages.AsOf(new DateOnly(2001, 1, 1)).Latest.Series[0].Values);
        Assert.Equal(["0", "2"], publisher.Requests.Select(request => request.Url.Parameter("offset")));
        Assert.All(publisher.Requests, request => Assert.Equal((Key, "GDPX", "1776-07-04"),
            (request.Url.Parameter("api_key"), request.Url.Parameter("series_id"), request.Url.Parameter("realtime_start"))));
        Assert.DoesNotContain(Key, string.Concat([.. publisher.Said, .. publisher.Stored, .. publisher.Stored.Select(File.ReadAllText)]));
    }

    [Fact]
    public async Task A_Thai_calendar_does_not_reach_the_address()
    {
        CultureInfo.CurrentCulture = new CultureInfo("th-TH");
        Assert.Equal("2567", $"{new DateOnly(2024, 6, 30):yyyy}");

        await Publisher.RefusalAsync(fred, Api with { Vintages = true, VintagesFrom = Period.Parse("2024-06-30") }, publisher.Run);

        Assert.Equal("2024-06-30", Assert.Single(publisher.Requests).Url.Parameter("realtime_start"));
    }

    [Theory]
    [InlineData(404, "Not Found. The series does not exist.")]
    [InlineData(400, "Bad Request. There are 3145 vintage dates in the specified real-time period. "
        + "This exceeds the maximum number of vintage dates allowed (2000).")]
    [InlineData(200, "Bad Request. Variable api_key is not registered.")]
    public async Task FREDs_reason_is_shown_with_the_series_and_without_the_key_and_is_not_retried(int status, string reason)
    {
        publisher.Answer = (request, response) =>
        {
            response.ContentType = "text/xml";
            Publisher.Send(
                response, JsonSerializer.Serialize(new { error_code = status, error_message = $"{reason} {request.Url.Query}" }), status);
        };

        var message = await Publisher.RefusalAsync(fred, Api with { Vintages = true }, publisher.Run);

        Assert.Contains("FRED's series GDPX", message);
        Assert.Contains(reason, message);
        Assert.DoesNotContain(Key[..8], string.Concat([message, .. publisher.Said]));
        Assert.Single(publisher.Requests);
        Assert.Empty(publisher.Stored);
    }

    [Theory]
    [InlineData(400, """{"error_code":400,"error_message":"Too many vintages."}""", "Too many vintages.")]
    [InlineData(200, """{"count":2,"observations":[]}""", "1 records came, of 2 announced")]
    public async Task A_history_that_stops_after_its_first_page_is_not_accepted(int status, string second, string reason)
    {
        publisher.Answer = (_, response) =>
        {
            publisher.Serve(second, status);
            Publisher.Send(response, """{"count":2,"observations":[{"date":"2000-01-01","value":"1"}]}""");
        };

        Assert.Contains(reason, await Publisher.RefusalAsync(fred, Api, publisher.Run));
        Assert.Empty(publisher.Stored);
    }

    [Fact]
    public async Task The_key_comes_from_the_environment_alone()
    {
        Assert.Contains("FRED_API_KEY", await Publisher.RefusalAsync(new FredStage(_ => null), Api, publisher.Run));
        Assert.Contains("'url' holds a key", Loaded.Refusal(() => Loaded.From(fred, Api with { Url = $"{Api.Url}?api_key={Key}" }, "")));
        Assert.Empty(publisher.Requests);
    }

    [Theory]
    [InlineData("2022-12", "2026-01-15", true)]
    [InlineData("2025-10", "2026-01-14", false)]
    [InlineData("2025-10", "2026-01-15", true)]
    [InlineData("2025Q2", "2026-01-14", false)]
    [InlineData("2025Q2", "2026-01-15", true)]
    public void A_series_is_stale_two_weeks_after_its_next_value_was_due(string newest, string night, bool isStale)
    {
        // November's figure is due by the end of December, and so is the third quarter's.
        var update = publisher.Update with { AsOf = Period.Parse(night).FirstDay };
        void Check(FredOptions options) => ((ISourceStage)fred).CheckFreshness(options, Period.Parse(newest), update);

        Check(Api);

        Assert.Equal(isStale, publisher.Warnings.Any(warning =>
            warning.StartsWith($"FRED's series GDPX is stale: it ends in {newest}", StringComparison.Ordinal)));
        Assert.Equal(isStale, Record.Exception(() => Check(Api with { OnFailure = FailureRule.Fail })) is StageException);
    }

    [Fact]
    public async Task The_Treasurys_pages_are_joined_and_only_the_totals_are_kept()
    {
        static object Row(string date, string type, string amount) => new
        {
            record_date = date,
            security_type_desc = type,
            total_mil_amt = amount,
        };
        object[][] pages =
        [
            [Row("2001-02-28", "Marketable", "null"), Row("2001-02-28", "Total Treasury Securities Outstanding", "10.500")],
            [Row("2001-03-31", "Total Marketable", "4"), Row("2001-03-31", "Total Public Debt Outstanding", "11.250")],
        ];
        publisher.Answer = (request, response) => Publisher.Send(response, JsonSerializer.Serialize(new
        {
            data = pages[int.Parse(request.Url.Parameter("page[number]")!, CultureInfo.InvariantCulture) - 1],
            meta = new Dictionary<string, int> { ["count"] = 2, ["total-count"] = 4, ["total-pages"] = 2 },
        }));

        var debt = await Publisher.LoadAsync(new TreasuryDebtStage(), Treasury, publisher.Run);

        Assert.Equal("2001-02..2001-03", debt.Span);
        Assert.Equal([10.5, 11.25], debt["debt"]);
        Assert.All(publisher.Requests, request => Assert.Equal(("json", "record_date", null),
            (request.Url.Parameter("format"), request.Url.Parameter("sort"), request.Url.Parameter("fields"))));
    }
}
