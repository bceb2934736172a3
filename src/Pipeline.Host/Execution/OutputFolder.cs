using Tailspan.Host.Store;

namespace Tailspan.Host.Execution;

/// <summary>Copies a run's results out of the store. The folder is only ever a copy, and files that tailspan did not write are left alone.</summary>
internal static class OutputFolder
{
    public const string ReportFile = "report.html";

    public static void Publish(Run run, string folder)
    {
        var tables = Tables(run.Manifest).ToList();
        var earlier = EarlierTables(folder);
        RefuseToReplaceInputs(run.Manifest, tables.Select(table => table.Path).Except(earlier.Select(table => table.Path)), folder);
        var copying = Task.Run(() => tables.ForEach(table => AtomicFile.Write(Path.Combine(folder, table.Path), stream => run.Store.Objects.CopyTo(table.Record.Sha256, stream))));
        try
        {
            foreach (var (name, write) in RunReporter.Files(run))
            {
                AtomicFile.Write(Path.Combine(folder, name), write);
            }
        }
        finally
        {
            copying.GetAwaiter().GetResult();
        }

        // A table of a stage that is gone would pass for one of this run's. One that the user has edited is theirs.
        foreach (var (path, record) in earlier.ExceptBy(tables.Select(table => table.Path), table => table.Path))
        {
            var file = Path.Combine(folder, path);
            if (File.Exists(file) && ObjectStore.HashOf(file) == record.Sha256 && !IsInput(run.Manifest, record.Sha256))
            {
                File.Delete(file);
            }
        }

        AtomicFile.Write(Path.Combine(folder, RunIndex.ManifestFile), Json.Bytes(run.Manifest));
    }

    /// <summary>Each table with its path in an output folder.</summary>
    public static IEnumerable<(string Path, TableRecord Record)> Tables(RunManifest run) =>
        run.Stages.SelectMany(stage => stage.Tables.Select(table => ($"{stage.Name}/{table.Name}.csv", table)));

    private static List<(string Path, TableRecord Record)> EarlierTables(string folder)
    {
        var path = Path.Combine(folder, RunIndex.ManifestFile);
        try
        {
            return File.Exists(path) ? [.. Tables(RunIndex.Parse(File.ReadAllBytes(path), path))] : [];
        }
        catch (UserException)
        {
            return [];
        }
    }

    private static void RefuseToReplaceInputs(RunManifest run, IEnumerable<string> paths, string folder)
    {
        if (paths.Select(path => Path.Combine(folder, path)).FirstOrDefault(file => File.Exists(file) && IsInput(run, ObjectStore.HashOf(file))) is { } input)
        {
            throw new UserException($"the results would overwrite {input}, which this run reads. Name another folder with --out.", ExitCode.Failed);
        }
    }

    private static bool IsInput(RunManifest run, string hash) => run.Inputs.Values.Any(files => files.Any(file => file.Sha256 == hash));
}
