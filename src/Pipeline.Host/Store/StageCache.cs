namespace Tailspan.Host.Store;

/// <summary>
/// What can always be computed again: stages' results by key, the parts that a long stage remembers by scope, and what each
/// stage last ran with. Deleting the folder costs only time.
/// </summary>
internal sealed class StageCache(string folder, ObjectStore objects)
{
    /// <summary>The stage's record if it and all its tables are intact; otherwise null, and whether damage is the reason.</summary>
    public StageRecord? Find(string key, out bool isDamaged)
    {
        var seal = SealedFile.Read(PathOf("stages", key), key, out var payload);
        var record = seal == Seal.Intact ? Json.Parse<StageRecord>(payload) : null;
        isDamaged = seal != Seal.Absent && record?.Tables.All(table => objects.IsIntact(table.Sha256)) != true;
        return isDamaged ? null : record;
    }

    public void Add(StageRecord record) => SealedFile.Write(PathOf("stages", record.Key), record.Key, Json.Bytes(record));

    public byte[]? Recall(string scope, string key) =>
        SealedFile.Read(PathOf("parts", scope, Fingerprint.Of(key)), Fingerprint.Of(scope, key), out var payload) == Seal.Intact
            ? payload
            : null;

    public void Remember(string scope, string key, byte[] payload) =>
        SealedFile.Write(PathOf("parts", scope, Fingerprint.Of(key)), Fingerprint.Of(scope, key), payload);

    /// <summary>What the key of a workflow's stage was made of when it last ran, to explain why it must run again.</summary>
    public Dictionary<string, string>? LastIngredients(string workflow, string stage) =>
        Recall(LastScope, Fingerprint.Of(workflow, stage)) is { } payload ? Json.Parse<Dictionary<string, string>>(payload) : null;

    public void NoteIngredients(string workflow, string stage, Dictionary<string, string> ingredients) =>
        Remember(LastScope, Fingerprint.Of(workflow, stage), Json.Bytes(ingredients));

    /// <summary>
    /// The files that belong to none of the given stages. Recent parts are spared: they may be an unfinished run's checkpoints.
    /// </summary>
    public IEnumerable<FileInfo> Unused(IReadOnlyList<StageRecord> kept, DateTimeOffset sparedSince)
    {
        var keys = kept.Select(stage => stage.Key).ToHashSet();
        var scopes = kept.Select(stage => stage.Scope).Append(LastScope).ToHashSet();
        return Files("stages").Where(file => !keys.Contains(file.Name)).Concat(Files("parts").Where(file =>
            file.Directory!.Name == ReportScope || (!scopes.Contains(file.Directory.Name) && file.LastWriteTimeUtc < sparedSince)));
    }

    public const string ReportScope = "reports";
    private const string LastScope = "last";

    private IEnumerable<FileInfo> Files(string kind) => Directory.Exists(PathOf(kind))
        ? new DirectoryInfo(PathOf(kind)).EnumerateFiles("*", SearchOption.AllDirectories)
            .Where(file => ObjectStore.IsHash(Path.GetFileNameWithoutExtension(file.Name)))
        : [];

    private string PathOf(params string[] parts) => Path.Combine([folder, .. parts]);
}
