using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Tailspan.Host.Workflows;

namespace Tailspan.Host.Store;

/// <summary>The experiment log: a folder for each run. The manifests are the index, so no second record can disagree with them.</summary>
internal sealed partial class RunIndex(string folder)
{
    public const string ManifestFile = "manifest.json";
    public const string LogFile = "log.jsonl";

    public static string NewId(DateTimeOffset now) =>
        $"{now.UtcDateTime.ToString("yyyyMMdd-HHmmss", CultureInfo.InvariantCulture)}-{Guid.NewGuid().ToString("N")[..6]}";

    /// <summary>Reads a manifest from anywhere, and checks every name in it that becomes part of a path.</summary>
    public static RunManifest Parse(byte[] bytes, string source)
    {
        try
        {
            using var document = JsonDocument.Parse(bytes);
            if (document.RootElement.GetProperty("format").GetInt32() is > RunManifest.CurrentFormat and var format)
            {
                throw new UserException($"{source} has format {format}, from a later tailspan. Upgrade to read it.", ExitCode.Failed);
            }

            var run = Json.Parse<RunManifest>(bytes);
            var isSafe = IdPattern().IsMatch(run.Id) && run.Objects().All(ObjectStore.IsHash)
                && run.Inputs.Keys.All(StagePlanner.IsSafeName)
                && run.Stages.All(
                    stage => StagePlanner.IsSafeName(stage.Name) && stage.Tables.All(table => StagePlanner.IsSafeName(table.Name)));
            return isSafe ? run : throw new JsonException("It has an id, a hash or a name that tailspan never writes.");
        }
        catch (Exception error) when (error
            is JsonException or KeyNotFoundException or InvalidOperationException or FormatException or NullReferenceException)
        {
            throw new UserException($"{source} is damaged, or is no manifest: {error.Message}", ExitCode.Failed);
        }
    }

    public string FolderOf(string id) => Path.Combine(folder, id);

    public bool Has(string id) => IdPattern().IsMatch(id) && File.Exists(ManifestOf(id));

    public RunManifest Read(string id) => Parse(File.ReadAllBytes(ManifestOf(id)), ManifestOf(id));

    /// <summary>Null if there is no such run, or its manifest is damaged.</summary>
    public RunManifest? TryRead(string id) => Has(id) ? Readable([id], _ => { }).FirstOrDefault() : null;

    public void Save(RunManifest run) => AtomicFile.Write(ManifestOf(run.Id), Json.Bytes(run), isDurable: true);

    /// <summary>Every run that can be read, newest first.</summary>
    public List<RunManifest> All(Action<string> unreadable) => [.. Readable(Ids(), unreadable).OrderByDescending(run => run.Started)];

    /// <summary>The run with an id, with a start or end of one, or called "latest" or "previous".</summary>
    public RunManifest Find(string name)
    {
        var ids = Ids();
        if (name is "latest" or "previous")
        {
            // An id gives its start only to the second, so those that share one are ordered by their manifests.
            var newest = ids.GroupBy(id => id[..id.LastIndexOf('-')])
                .SelectMany(second => Readable(second, _ => { }).OrderByDescending(run => run.Started));
            return newest.ElementAtOrDefault(name == "latest" ? 0 : 1)
                ?? throw new UserException($"there is no {name} run in {folder}. Run a workflow first, or name the store with --store.");
        }

        return ids.Where(id => id.StartsWith(name, StringComparison.Ordinal) || id.EndsWith(name, StringComparison.Ordinal)).ToList() switch
        {
            [var id] => Read(id),
            [] => throw new UserException($"there is no run '{name}' in {folder}. 'tailspan runs list' shows the ids."),
            var several => throw new UserException($"'{name}' could be {Names.List(several, most: 4)}. Give more of the id."),
        };
    }

    /// <summary>The manifest goes first, so that a removal cut short leaves no run that seems whole.</summary>
    public void Remove(string id)
    {
        File.Delete(ManifestOf(id));
        Directory.Delete(FolderOf(id), recursive: true);
    }

    private IEnumerable<RunManifest> Readable(IEnumerable<string> ids, Action<string> unreadable) => ids.Select(id =>
    {
        try
        {
            return Read(id);
        }
        catch (UserException error)
        {
            unreadable(error.Message);
            return null;
        }
    }).OfType<RunManifest>();

    private List<string> Ids() =>
        Directory.Exists(folder)
            ?
            [
                .. Directory.EnumerateDirectories(folder).Select(path => Path.GetFileName(path)).Where(Has)
                .OrderDescending(StringComparer.Ordinal),
            ]
            : [];

    private string ManifestOf(string id) => Path.Combine(FolderOf(id), ManifestFile);

    [GeneratedRegex(@"\A[0-9]{8}-[0-9]{6}-[0-9a-f]{6}\z")]
    private static partial Regex IdPattern();
}
