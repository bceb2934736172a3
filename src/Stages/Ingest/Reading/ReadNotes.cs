namespace Tailspan.Stages.Ingest.Reading;

/// <summary>Where a reader says what it doubted or left out, and what it did as a matter of routine.</summary>
internal sealed record ReadNotes(Action<string> Warn, Action<string> Explain, CancellationToken Cancellation)
{
    public static ReadNotes Of(StageContext context) => new(context.Warn, context.Explain, context.Cancellation);

    /// <summary>For a trial reading, whose notes the real one will repeat.</summary>
    public static ReadNotes Discarded(CancellationToken cancellation) => new(_ => { }, _ => { }, cancellation);
}
