namespace Tailspan.Stages.Contract;

/// <summary>A caveat that goes wherever the stage's results, or results made from them, are shown.</summary>
/// <param name="Name">A word or two: "synthetic", "look-ahead", "reconstructed".</param>
/// <param name="Text">One sentence that explains it.</param>
internal sealed record Label(string Name, string Text);

/// <param name="Newest">The last period with a value.</param>
/// <param name="Fingerprint">Of the data as read. Later stages rerun when this changes, not when the file's bytes do.</param>
internal sealed record SourceSummary(string? Newest, string Fingerprint);

/// <summary>Everything that a stage says besides its tables. It is cached with them, and kept in the run's manifest.</summary>
internal sealed class StageNotes
{
    /// <summary>Results in plain sentences, for the summary and the top of the report.</summary>
    public List<string> Findings { get; init; } = [];

    public List<string> Warnings { get; init; } = [];

    /// <summary>How the stage went about its work, such as the sample that it used.</summary>
    public List<string> Explanations { get; init; } = [];

    /// <summary>Thresholds that the newest results cross.</summary>
    public List<string> Alerts { get; init; } = [];

    public List<Label> Labels { get; init; } = [];

    /// <summary>Headline numbers, by which runs are sorted and compared.</summary>
    public Dictionary<string, double> Metrics { get; init; } = [];

    /// <summary>Answers by question, which <c>runs diff</c> compares as text.</summary>
    public Dictionary<string, string> Conclusions { get; init; } = [];

    public SourceSummary? Source { get; set; }
}
