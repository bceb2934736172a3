using Tailspan.Host.Execution;
using Tailspan.Host.Store;

namespace Tailspan.Host.Display;

/// <summary>The lines that end a run: what it found, what to bear in mind, and where the files are.</summary>
internal static class RunSummary
{
    public static IEnumerable<string> Of(Run run)
    {
        var manifest = run.Manifest;
        var notes = manifest.Stages.Select(stage => stage.Notes).ToList();
        return manifest.Status switch
        {
            RunStatus.Succeeded when manifest.Changes is [] =>
                [
                    $"Nothing new as of {manifest.AsOf:O}.",
                    .. Section("Alerts", notes.SelectMany(note => note.Alerts)),
                    "",
                    .. Whereabouts(run),
                ],
            RunStatus.Succeeded => [.. Results(manifest), "", .. Whereabouts(run)],
            RunStatus.Detached => ["The work is with Slurm. Run the same command again to collect it."],
            _ => [],
        };
    }

    public static IEnumerable<string> Results(RunManifest run)
    {
        var notes = run.Stages.Select(stage => stage.Notes).ToList();
        return
        [
            .. Section("Alerts", notes.SelectMany(note => note.Alerts)),
            .. Section("What changed", run.Changes ?? []),
            .. Section("Findings", notes.SelectMany(note => note.Findings)),
            .. Section("Bear in mind", notes.SelectMany(note => note.Labels).Distinct().Select(label => $"{label.Name}: {label.Text}")),
        ];
    }

    public static IEnumerable<string> Section(string title, IEnumerable<string> items) =>
        items.Select(item => $"  - {item}").ToList() is { Count: > 0 } lines ? ["", title, .. lines] : [];

    public static IEnumerable<string> Whereabouts(Run run)
    {
        yield return $"Run {run.Manifest.Id} finished with {Names.Count(run.Manifest.Warnings.Count, "warning")}.";
        if (run.Request.OutFolder is { } folder)
        {
            yield return $"  Report: {Path.Combine(folder, OutputFolder.ReportFile)}";
            yield return $"  Tables: {folder}, in a folder for each stage";
        }
    }
}
