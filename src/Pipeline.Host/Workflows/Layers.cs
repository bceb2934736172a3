using Tailspan.Host.Workflows.Yaml;

namespace Tailspan.Host.Workflows;

/// <summary>Lays a workflow over those that it extends, and the command line's settings over that.</summary>
internal static class Layers
{
    private static readonly string[] SettableKeys =
    [
        "name", "description", "seed", "tags", "schedule", "webhook", "params", "matrix", "stages",
    ];

    public static Map ReadFile(string path, Problems problems) => ReadFile(path, [], problems);

    /// <summary>Applies one <c>KEY=VALUE</c>, where the key is a param, or a path from the top such as stages.test.density.draws.</summary>
    public static Map Set(Map workflow, string setting, Problems problems)
    {
        var place = new Place($"--set {setting}", workflow.Place.Folder);
        if (setting.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, var text])
        {
            problems.Add(place, "write KEY=VALUE, as in end=2019-12 or stages.test.density.draws=20.");
            return workflow;
        }

        var value = text is "" or "~" or ['[' or '{' or '"' or '\'', ..]
            ? YamlReader.Read(text, place, hasLines: false, problems)
            : new Scalar(place, text);
        var parameters = (workflow["params"] as Map)?.Entries.Select(entry => entry.Key).ToList() ?? [];
        var stages = (workflow["stages"] as Map)?.Entries.Select(entry => entry.Key).ToList() ?? [];
        var path = key.Split('.');
        path = parameters.Contains(key) ? ["params", key] : parameters.Contains(path[0]) ? ["params", .. path] : path;
        var problem = path switch
        {
            { Length: > Limits.WorkflowDepth } => "the key has too many parts.",
            ["params", var name, ..] when !parameters.Contains(name) =>
                $"the workflow has no param '{name}'. {Names.Suggest(name, parameters)}",
            ["stages", var name, ..] when !stages.Contains(name) && (path.Length > 2 || value is Blank) =>
                $"the workflow has no stage '{name}'. {Names.Suggest(name, stages)}",
            [var name, ..] when !SettableKeys.Contains(name) =>
                $"the workflow has no param '{name}'. {Names.Suggest(name, parameters)} A stage's option is set as stages.STAGE.OPTION.",
            _ => null,
        };
        if (problem is not null)
        {
            problems.Add(place, problem);
            return workflow;
        }

        // Fixing a param takes it out of the matrix.
        return path is ["params", var fixedName] && workflow["matrix"] is Map matrix
            ? SetAt(workflow.With(new Entry("matrix", matrix.Place, matrix.Without(fixedName))), path, value, workflow)
            : SetAt(workflow, path, value, workflow);
    }

    private static Map SetAt(Map map, string[] path, Node value, Map workflow, bool keepsBlank = false)
    {
        var keyPlace = map.Entries.FirstOrDefault(entry => entry.Key == path[0])?.KeyPlace ?? value.Place;
        if (path is [var key])
        {
            // Removing what is not there leaves a key that counts as unset, so that a misspelt one is still caught.
            return value is not Blank || keepsBlank ? map.With(new Entry(key, keyPlace, value))
                : map[key] is null ? map.With(new Entry(key, keyPlace, new Blank(value.Place, IsFromParam: true)))
                : map.Without(key);
        }

        // A map that comes whole from a param keeps its other keys when one of them is set.
        var inner = map[path[0]] is Scalar scalar && Params.WholeName(scalar) is { } name
            ? (workflow["params"] as Map)?[name]
            : map[path[0]];
        var changed = SetAt(inner as Map ?? new Map(value.Place, []), path[1..], value, workflow, keepsBlank: path is ["params", _]);
        return map.With(new Entry(path[0], keyPlace, changed));
    }

    private static Map ReadFile(string path, string[] extenders, Problems problems)
    {
        var fullPath = Path.GetFullPath(path);
        var place = new Place(path, Path.GetDirectoryName(fullPath)!, 1, 1);
        if (YamlReader.Read(WorkflowText.Read(path, place, problems), place, hasLines: true, problems) is not Map map)
        {
            throw problems.Fatal(
                place, "this is not a workflow, which has 'name:' and 'stages:' at the left margin. 'tailspan init' writes examples.");
        }

        if (map["extends"] is not { } extends)
        {
            return map;
        }

        if (extends is not Scalar { Text: var relative })
        {
            throw problems.Fatal(extends.Place, "'extends' names one other workflow file.");
        }

        var basePath = Path.Combine(Path.GetDirectoryName(path) ?? "", relative.Replace('\\', '/'));
        string[] chain = [.. extenders, fullPath];
        var problem = !File.Exists(basePath) ? $"there is no file {basePath} to extend. The path is relative to this file."
            : chain.Contains(Path.GetFullPath(basePath)) ? $"{basePath} ends up extending itself. Remove one 'extends'."
            : chain.Length >= Limits.ExtendedFiles ? $"more than {Limits.ExtendedFiles} files extend one another. Merge some."
            : null;
        return problem is null
            ? Merge(ReadFile(basePath, chain, problems).Without("name"), map.Without("extends"), parent: null)
            : throw problems.Fatal(extends.Place, problem);
    }

    /// <summary>Maps merge, a blank removes, and anything else replaces; so do a param's value and a stage of another kind.</summary>
    private static Map Merge(Map under, Map over, string? parent)
    {
        var merged = new OrderedDictionary<string, Entry>(under.Entries.Select(entry => KeyValuePair.Create(entry.Key, entry)));
        foreach (var entry in over.Entries)
        {
            switch (merged.GetValueOrDefault(entry.Key)?.Value, entry.Value)
            {
                case (not null, Blank) when parent != "params":
                    merged.Remove(entry.Key);
                    break;
                case (Map old, Map map) when parent != "params" && (map["uses"] is null || map["uses"]!.Inline() == old["uses"]?.Inline()):
                    merged[entry.Key] = entry with { Value = Merge(old, map, parent is null ? entry.Key : "") };
                    break;
                default:
                    merged[entry.Key] = entry;
                    break;
            }
        }

        return over with { Entries = [.. merged.Values] };
    }
}
