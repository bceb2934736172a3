using Tailspan.Stages.Ingest.Reading;

namespace Tailspan.Stages.Ingest.Sources;

internal sealed class FedYieldCurveStage : FileSource<YieldOptions>
{
    /// <summary>The Fed's zero yields, or a user's own. SVENPY, the par yields, must not match.</summary>
    private static readonly string[] Prefixes = ["sveny", "y"];

    public override string Kind => "fed-yield-curve";

    public override StageHelp Help => new(
        "Reads the Federal Reserve's Gurkaynak-Sack-Wright curve as month-end, continuously compounded zero yields y1, y2 ... "
        + "in decimals.");

    protected override IReadOnlyList<Vintage> Load(YieldOptions options, IReadOnlyList<SourceFile> files, ReadNotes notes)
    {
        var table = RawTable.Read(files[0], options,
            new TableRequest { Numbers = name => YieldTable.Maturity(name, options, Prefixes) is not null }, notes);
        return YieldTable.Columns(table, options, Prefixes) is [_, ..] columns
            ? OneEdition(YieldTable.Read(table, columns, options, notes))
            : throw table.Lacks("zero yields (SVENY01, SVENY02 ... or y1, y2 ...)");
    }
}
