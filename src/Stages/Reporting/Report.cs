namespace Tailspan.Stages.Reporting;

/// <summary>The part of a report that depends on the stages' results alone, so that the runner can cache it.</summary>
/// <param name="Html">Opaque to the runner, which hands it back to <see cref="Report.WritePage"/>.</param>
/// <param name="Files">Further files for the output folder by relative path, such as "tables/scores.tex".</param>
internal sealed record ReportBody(string Html, Dictionary<string, string> Files);

internal static class Report
{
    public static ReportBody RenderBody(IReadOnlyList<Upstream> stages) => new(string.Concat(stages.Select(stage => stage.Stage.Kind)), []);

    /// <summary>Writes report.html. It reads no table, because a run from the cache must not load any.</summary>
    public static void WritePage(RunReport run, ReportBody body, TextWriter page) => page.Write(run.Id + body.Html);
}
