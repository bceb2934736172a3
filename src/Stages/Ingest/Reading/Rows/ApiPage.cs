using System.Globalization;
using System.Text.Json;

namespace Tailspan.Stages.Ingest.Reading.Rows;

/// <summary>One answer of FRED's or the Treasury's API.</summary>
/// <param name="Records">An array of objects.</param>
/// <param name="Total">The number of records on all pages, if the answer says.</param>
/// <param name="Pages">The number of pages, if the answer says.</param>
internal sealed record ApiPage(JsonElement Records, int? Total, int? Pages)
{
    public const int MostFields = 200;

    /// <summary>Null if the JSON holds no records.</summary>
    public static ApiPage? Of(JsonElement root)
    {
        var records = Child(root, "observations") ?? Child(root, "data");
        if (records is not { ValueKind: JsonValueKind.Array } array
            || array.EnumerateArray().Any(record => record.ValueKind != JsonValueKind.Object))
        {
            return null;
        }

        var meta = Child(root, "meta") ?? root;
        int? Whole(JsonElement parent, string name) =>
            int.TryParse(Text(parent, name), CultureInfo.InvariantCulture, out var number) ? number : null;
        return new ApiPage(array, Whole(meta, "total-count") ?? Whole(root, "count"), Whole(meta, "total-pages"));
    }

    /// <summary>A field as text; empty if it is absent.</summary>
    public static string Text(JsonElement record, string field)
    {
        try
        {
            return Child(record, field)?.ToString() ?? "";
        }
        catch (InvalidOperationException)
        {
            // The parser checks a string's UTF-8 only when it is asked for.
            return "\uFFFD";
        }
    }

    private static JsonElement? Child(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out var child) ? child : null;
}
