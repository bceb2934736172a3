using System.Text.RegularExpressions;
using Tailspan.Host.Workflows.Yaml;

namespace Tailspan.Host.Workflows;

/// <summary>Replaces <c>${name}</c> by the param's value. <c>$${</c> stands for a literal <c>${</c>.</summary>
internal sealed partial class Params(Map declared, Problems problems)
{
    private readonly Dictionary<string, Node> values = declared.Entries.ToDictionary(entry => entry.Key, entry => entry.Value);
    private readonly HashSet<string> open = [];
    private int size;

    /// <summary>The param's name, if the scalar is one reference and nothing else; it can then stand for a list or a map.</summary>
    public static string? WholeName(Scalar scalar) =>
        Reference().Match(scalar.Text) is { Success: true } match && match.Length == scalar.Text.Length && match.Groups[1].Success
            ? match.Groups[1].Value.Trim()
            : null;

    public Node Expand(Node node) => Expand(node, depth: 0);

    private Node Expand(Node node, int depth)
    {
        size += 1 + (node is Scalar { Text.Length: var length } ? length / 64 : 0);
        if (size > Limits.WorkflowValues || depth > 2 * Limits.WorkflowDepth)
        {
            throw problems.Fatal(
                node.Place,
                $"with its params expanded the workflow has more than {Limits.WorkflowValues:N0} values, or nests too deep. "
                + "Use fewer params of params.");
        }

        return node switch
        {
            Sequence list => list with { Items = [.. list.Items.Select(item => Expand(item, depth + 1))] },
            Map map => map with { Entries = [.. map.Entries.Select(entry => entry with { Value = Expand(entry.Value, depth + 1) })] },
            Scalar scalar when scalar.Text.Contains("${", StringComparison.Ordinal) =>
                WholeName(scalar) is { } name ? Value(name, scalar.Place, depth) : Interpolate(scalar, depth),
            _ => node,
        };
    }

    private Node Interpolate(Scalar scalar, int depth)
    {
        var (before, length) = (problems.Count, 0);
        var text = Reference().Replace(scalar.Text, match =>
        {
            var part = match.Groups[1].Success ? Value(match.Groups[1].Value.Trim(), scalar.Place, depth).Inline() : "${";
            return (length += part.Length) <= Limits.TextLength
                ? part
                : throw problems.Fatal(
                    scalar.Place, $"with its params expanded this text is longer than {Limits.TextLength:N0} characters. Shorten them.");
        });
        return problems.Count == before ? scalar with { Text = text } : new Broken(scalar.Place);
    }

    private Node Value(string name, Place place, int depth)
    {
        if (!values.TryGetValue(name, out var value))
        {
            problems.Add(place, $"there is no param '{name}' under 'params'. {Names.Suggest(name, values.Keys)}");
            return new Broken(place);
        }

        if (!open.Add(name))
        {
            problems.Add(place, $"param '{name}' is defined by itself. Give it a value.");
            return new Broken(place);
        }

        var expanded = Expand(value, depth + 1);
        open.Remove(name);
        return expanded is Blank ? new Blank(expanded.Place, IsFromParam: true) : expanded;
    }

    [GeneratedRegex(@"\$\$\{|\$\{([^{}$]*)\}")]
    private static partial Regex Reference();
}
