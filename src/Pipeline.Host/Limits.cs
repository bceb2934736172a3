namespace Tailspan.Host;

/// <summary>Bounds far above real use, so that a mistaken or hostile file is refused before it exhausts time or memory.</summary>
internal static class Limits
{
    public const int WorkflowBytes = 1 << 20;
    public const int WorkflowDepth = 32;

    /// <summary>Values in a workflow once its aliases and params are expanded.</summary>
    public const int WorkflowValues = 100_000;

    public const int TextLength = 65_536;
    public const int ExtendedFiles = 16;
    public const int Stages = 500;
    public const int GridValues = 10_000;
    public const int MatrixRuns = 1_000;
    public const int ManifestBytes = 64 << 20;
    public const long ArchiveBytes = 16L << 30;
}
