using Tailspan.Host.Store;

namespace Tailspan.Host.Execution;

/// <summary>
/// Copies a run's results out of the store. The folder is only ever a copy, and files that tailspan did not write are left alone.
/// </summary>
internal static class OutputFolder
{
    public const string ReportFile = "report.html";

    public static void Publish(Run run, string folder)
    {
        var tables = Tables(run.Manifest).ToList();
        var earlier = EarlierFiles(folder);
        RefuseToReplaceInputs(
            run.Manifest,
            tables.Where(table => earlier.GetValueOrDefault(table.Path) != table.Record.Sha256).Select(table => table.Path),
            folder);
        void Copy((string Path, TableRecord Record) table) =>
            AtomicFile.Write(Path.Combine(folder, table.Path), stream => run.Store.Objects.CopyTo(table.Record.Sha256, stream));

        var copying = Task.Run(() => tables.ForEach(Copy));
        var manuscript = new Dictionary<string, string>();
        try
        {
            foreach (var (name, write) in RunReporter.Files(run))
            {
                AtomicFile.Write(Path.Combine(folder, name), write);
                if (name != ReportFile)
                {
                    manuscript[name] = ObjectStore.HashOf(Path.Combine(folder, name));
                }
            }
        }
        finally
        {
            copying.GetAwaiter().GetResult();
        }

        // A table of a stage that is gone would pass for one of this run's. One that the user has edited is theirs.
        foreach (var (path, hash) in earlier.ExceptBy(tables.Select(table => table.Path).Concat(manuscript.Keys), file => file.Key))
        {
            var file = Path.Combine(folder, path);
            if (File.Exists(file) && ObjectStore.HashOf(file) == hash && !IsInput(run.Manifest, hash))
            {
                File.Delete(file);
            }
        }

        AtomicFile.Write(Path.Combine(folder, RunIndex.ManifestFile), Json.Bytes(run.Manifest with { Manuscript = manuscript }));
    }

    /// <summary>Each table with its path in an output folder.</summary>
    public static IEnumerable<(string Path, TableRecord Record)> Tables(RunManifest run) =>
        run.Stages.SelectMany(stage => stage.Tables.Select(table => ($"{stage.Name}/{table.Name}.csv", table)));

    /// <summary>The hashes, by path, of what the last run wrote to the folder.</summary>
    private static Dictionary<string, string> EarlierFiles(string folder)
    {
        var path = Path.Combine(folder, RunIndex.ManifestFile);
        try
        {
            var run = File.Exists(path) ? RunIndex.Parse(File.ReadAllBytes(path), path) : null;
            var manuscript = run?.Manuscript?.Where(file => file.Key == $"tables/{Path.GetFileName(file.Key)}") ?? [];
            return run is null
                ? []
                : Tables(run).Select(table => KeyValuePair.Create(table.Path, table.Record.Sha256)).Concat(manuscript)
                    .DistinctBy(file => file.Key).ToDictionary();
        }
        catch (UserException)
        {
            return [];
        }
    }

    private static void RefuseToReplaceInputs(RunManifest run, IEnumerable<string> paths, string folder)
    {
        var existing = paths.Select(path => Path.Combine(folder, path)).Where(File.Exists);
        if (existing.FirstOrDefault(file => IsInput(run, ObjectStore.HashOf(file))) is { } input)
        {
            throw new UserException(
                $"the results would overwrite {input}, which this run reads. Name another folder with --out.", ExitCode.Failed);
        }
    }

    private static bool IsInput(RunManifest run, string hash) => run.Inputs.Values.Any(files => files.Any(file => file.Sha256 == hash));
}
