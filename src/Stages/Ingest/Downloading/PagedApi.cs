using System.Text;
using System.Text.Json;
using Tailspan.Stages.Ingest.Reading;
using Tailspan.Stages.Ingest.Reading.Rows;

namespace Tailspan.Stages.Ingest.Downloading;

/// <summary>
/// Fetches every page of a JSON API, and writes the fields that matter as one CSV file. Nothing else of an answer is kept, so a
/// snapshot cannot hold a key, and does not change with the day on which it was asked for.
/// </summary>
internal abstract class PagedApi(Uri address, params string[] fields) : Protocol(address)
{
    private const int MostPages = 1000;

    public sealed override async Task<Validators?> FetchAsync(
        WebClient client, Validators? known, Stream content, CancellationToken cancellation)
    {
        using var answer = new MemoryStream();
        var (records, total) = (0, default(int?));
        for (var number = 1; ; number++)
        {
            var asked = PageAddress(number, records);
            if (await client.GetAsync(asked, number == 1 ? known : null, answer, Limits.InMemoryBytes, cancellation) is not { } validators)
            {
                return null;
            }

            answer.Position = 0;
            using var json = Parse(answer);
            var page = ApiPage.Of(json.RootElement) ?? throw new DownloadFailure(
                $"the answer holds no data{(WebClient.ReasonIn(json.RootElement, asked) is { } reason ? $": {reason}" : "")}. "
                + "Check 'url' and the stage's other options.");
            total = number == 1 ? page.Total : total;
            var count = Append(page, content, withHeader: number == 1);
            records += count;
            var isLast = page.Pages is { } pages ? number >= pages : !(records < total);
            if (page.Total != total || (isLast ? total is not null && records != total : count == 0))
            {
                throw new DownloadFailure($"the pages do not add up: {records} records came, of {total} announced. "
                    + "A partial history is not accepted; try again later.");
            }

            if (isLast)
            {
                // That the first page is unchanged says nothing about the others.
                return number == 1 ? validators : new Validators(null, null);
            }

            if (number == MostPages || content.Length > Limits.FileBytes)
            {
                throw new DownloadFailure(
                    $"the answer has more than {MostPages} pages or {Limits.Size(Limits.FileBytes)}, which is the limit. Ask for less.");
            }
        }
    }

    /// <param name="number">From 1.</param>
    /// <param name="records">How many have come so far.</param>
    protected abstract Uri PageAddress(int number, int records);

    private static JsonDocument Parse(Stream answer)
    {
        try
        {
            return JsonDocument.Parse(answer);
        }
        catch (JsonException)
        {
            throw new DownloadFailure("the answer is not the API's JSON; it may be a web page. Check 'url'.");
        }
    }

    private int Append(ApiPage page, Stream content, bool withHeader)
    {
        using var writer = new StreamWriter(content, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        if (withHeader)
        {
            writer.WriteLine(string.Join(',', fields));
        }

        foreach (var record in page.Records.EnumerateArray())
        {
            if (Array.Find(fields, field => !record.TryGetProperty(field, out _)) is { } absent)
            {
                throw new DownloadFailure($"the records have no field '{absent}'. Check 'url'.");
            }

            writer.WriteLine(string.Join(',', fields.Select(
                field => $"\"{ApiPage.Text(record, field).Replace("\"", "\"\"", StringComparison.Ordinal)}\"")));
        }

        return page.Records.GetArrayLength();
    }
}
