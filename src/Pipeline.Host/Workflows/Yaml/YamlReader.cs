using YamlDotNet.Core;
using Events = YamlDotNet.Core.Events;

namespace Tailspan.Host.Workflows.Yaml;

/// <summary>Turns YAML into nodes, keeping places, noting duplicate keys, and expanding anchors within bounds.</summary>
internal sealed class YamlReader
{
    private readonly Parser parser;
    private readonly Place origin;
    private readonly bool hasLines;
    private readonly Problems problems;
    private readonly Dictionary<AnchorName, (Node Node, int Size)> anchors = [];
    private int size;

    private YamlReader(string text, Place origin, bool hasLines, Problems problems) =>
        (parser, this.origin, this.hasLines, this.problems) = (new Parser(new StringReader(text)), origin, hasLines, problems);

    /// <param name="hasLines">False for text from the command line, where a line number would mean nothing.</param>
    public static Node Read(string text, Place origin, bool hasLines, Problems problems)
    {
        var reader = new YamlReader(text, origin, hasLines, problems);
        try
        {
            return reader.ReadDocument();
        }
        catch (YamlException error)
        {
            var line = text.Split('\n').ElementAtOrDefault((int)error.Start.Line - 1) ?? "";
            throw problems.Fatal(reader.At(error.Start), $"this is not valid YAML: {error.Message.TrimEnd('.')}. {Cure(line)}");
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException)
        {
            // The parser reports a few kinds of broken text this way, with no position.
            throw problems.Fatal(reader.At(reader.parser.Current?.End ?? Mark.Empty), $"this is not valid YAML from here on. {Cure("")}");
        }
    }

    private static string Cure(string line) =>
        line.Contains('\\') && line.Contains('"')
            ? "Inside double quotes a backslash is special: write a Windows path in single quotes, or with /."
        : line.Contains("${", StringComparison.Ordinal) ? "Inside [ ] or { }, put a param in quotes: \"${name}\"."
        : line.Contains('\t') ? "Replace the tab on this line by spaces."
        : "Check the indentation, brackets and quotes here and on the line before, and quote text that holds ': ' or starts with a symbol.";

    private Node ReadDocument()
    {
        parser.Consume<Events.StreamStart>();
        Node document = new Blank(At(Mark.Empty));
        while (parser.TryConsume<Events.DocumentStart>(out _))
        {
            var next = ReadNode(depth: 0);
            if (document is not Blank && next is not Blank)
            {
                throw problems.Fatal(next.Place, "a second YAML document starts here. Remove the '---' above it, or split the file.");
            }

            document = next is Blank ? document : next;
            parser.Consume<Events.DocumentEnd>();
        }

        return document;
    }

    private Node ReadNode(int depth)
    {
        var place = At(parser.Accept<Events.ParsingEvent>(out var next) ? next.Start : Mark.Empty);
        if (depth > Limits.WorkflowDepth)
        {
            throw problems.Fatal(place, $"this is nested more than {Limits.WorkflowDepth} levels deep. Check for unclosed brackets.");
        }

        if (parser.TryConsume<Events.AnchorAlias>(out var alias))
        {
            if (!anchors.TryGetValue(alias.Value, out var anchored))
            {
                problems.Add(
                    place,
                    $"*{alias.Value} names no anchor above it. "
                    + $"{Names.Suggest(alias.Value.Value, anchors.Keys.Select(name => name.Value))} Quote text that starts with *.");
                return new Broken(place);
            }

            Grow(anchored.Size, place);
            return anchored.Node;
        }

        var before = size;
        Grow(1, place);
        var start = parser.Consume<Events.NodeEvent>();
        var node = start switch
        {
            Events.Scalar scalar => ReadScalar(scalar, place),
            Events.SequenceStart => ReadSequence(place, depth),
            _ => ReadMap(place, depth),
        };
        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor] = (node, size - before);
        }

        return node;
    }

    private Node ReadScalar(Events.Scalar scalar, Place place)
    {
        Grow(scalar.Value.Length / 64, place);
        if (scalar.Style != ScalarStyle.Plain || !scalar.Tag.IsEmpty)
        {
            return new Scalar(place, scalar.Value);
        }

        if (scalar.Value is ['“' or '‘' or '„', .., '”' or '’' or '“'])
        {
            problems.Add(place, $"{scalar.Value} is in a word processor's curly quotes. Use straight ones: \"{scalar.Value[1..^1]}\".");
            return new Broken(place);
        }

        return scalar.Value is "" or "~" or "null" or "Null" or "NULL" ? new Blank(place) : new Scalar(place, scalar.Value.Trim());
    }

    private Sequence ReadSequence(Place place, int depth)
    {
        var items = new List<Node>();
        while (!parser.TryConsume<Events.SequenceEnd>(out _))
        {
            items.Add(ReadNode(depth + 1));
        }

        return new Sequence(place, items);
    }

    private Map ReadMap(Place place, int depth)
    {
        var entries = new OrderedDictionary<string, Entry>();
        var merged = new List<Entry>();
        while (!parser.TryConsume<Events.MappingEnd>(out _))
        {
            var (key, value) = (ReadNode(depth + 1), ReadNode(depth + 1));
            if (key is not Scalar { Text: var name })
            {
                problems.Add(key.Place, "a key must be a plain name. Quote it if it is 'null' or has brackets.");
            }
            else if (name == "<<")
            {
                merged.AddRange(Merged(value));
            }
            else if (!entries.TryAdd(name, new Entry(name, key.Place, value)))
            {
                problems.Add(key.Place, $"'{name}' is given twice, first on line {entries[name].KeyPlace.Line}. Keep one.");
            }
        }

        return new Map(
            place, [.. merged.Where(entry => !entries.ContainsKey(entry.Key)).DistinctBy(entry => entry.Key), .. entries.Values]);
    }

    private List<Entry> Merged(Node value)
    {
        var parts = (value as Sequence)?.Items ?? [value];
        if (parts.Any(part => part is not (Map or Broken)))
        {
            problems.Add(value.Place, "'<<' merges in the keys of an anchored map, as in '<<: *shared'.");
        }

        return [.. parts.OfType<Map>().SelectMany(map => map.Entries)];
    }

    private void Grow(int values, Place place)
    {
        if ((size += values) > Limits.WorkflowValues)
        {
            throw problems.Fatal(
                place,
                $"with its aliases expanded the workflow has more than {Limits.WorkflowValues:N0} values. Use fewer aliases of aliases.");
        }
    }

    private Place At(Mark mark) => hasLines ? origin with { Line = (int)mark.Line, Column = (int)mark.Column } : origin;
}
