using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tailspan.Host.Workflows.Yaml;

/// <summary>
/// A value in a workflow, with its place. Scalars stay text until an option's type says what they are, so NO and 010 survive.
/// </summary>
internal abstract record Node(Place Place)
{
    public static Node FromJson(JsonNode? json, Place place) => json switch
    {
        null => new Blank(place),
        JsonObject map => new Map(place, [.. map.Select(entry => new Entry(entry.Key, place, FromJson(entry.Value, place)))]),
        JsonArray list => new Sequence(place, [.. list.Select(item => FromJson(item, place))]),
        _ => new Scalar(place, json.GetValueKind() == JsonValueKind.String ? json.GetValue<string>() : json.ToJsonString()),
    };

    /// <summary>The value on one line, as a user would type it after <c>--set</c>.</summary>
    public string Inline() => this switch
    {
        Scalar scalar => scalar.Text,
        Sequence list => $"[{string.Join(", ", list.Items.Select(item => item.Inline()))}]",
        Map map => $"{{{string.Join(", ", map.Entries.Select(entry => $"{entry.Key}: {entry.Value.Inline()}"))}}}",
        _ => "",
    };
}

internal sealed record Scalar(Place Place, string Text) : Node(Place);

/// <summary>Nothing, <c>~</c> or an unquoted <c>null</c>.</summary>
/// <param name="IsFromParam">An empty param leaves the option at its default, where an empty option is a mistake.</param>
internal sealed record Blank(Place Place, bool IsFromParam = false) : Node(Place);

/// <summary>Stands for a value whose problem has been reported already.</summary>
internal sealed record Broken(Place Place) : Node(Place);

internal sealed record Sequence(Place Place, IReadOnlyList<Node> Items) : Node(Place);

internal sealed record Entry(string Key, Place KeyPlace, Node Value);

internal sealed record Map(Place Place, IReadOnlyList<Entry> Entries) : Node(Place)
{
    public Node? this[string key] => Entries.FirstOrDefault(entry => entry.Key == key)?.Value;

    public Map Without(params string[] keys) => this with { Entries = [.. Entries.Where(entry => !keys.Contains(entry.Key))] };

    /// <summary>Replaces the entry of that key where it stands, or adds it at the end.</summary>
    public Map With(Entry entry) => this with
    {
        Entries = this[entry.Key] is null ? [.. Entries, entry] : [.. Entries.Select(old => old.Key == entry.Key ? entry : old)],
    };
}
