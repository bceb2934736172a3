using Tailspan.Stats;

namespace Tailspan.Stages.Testing;

/// <summary>All that the tests found about one target.</summary>
/// <param name="Results">For each method, by level and then by hypothesis. ivx-mean has one level.</param>
internal sealed record TargetTests(
    Sample Sample, TestSettings Settings, IReadOnlyDictionary<TestMethod, TestResult[][]> Results, HitDiagnostic[] Hits);
