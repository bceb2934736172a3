using System.Text.RegularExpressions;
using static System.FormattableString;

namespace Tailspan.Stages.Forecasting;

/// <summary>Turns the warnings of hundreds of origins into one for each kind.</summary>
internal static partial class OriginWarnings
{
    public static void Report(IEnumerable<(Period Origin, string Text)> warnings, int origins, StageContext context)
    {
        var unsaid = warnings.Where(warning => !context.Notes.Warnings.Contains(warning.Text)).OrderBy(warning => warning.Origin).ToList();
        foreach (var kind in unsaid.GroupBy(warning => Figures().Replace(warning.Text, "#")))
        {
            var (first, last) = (kind.First().Origin, kind.Last().Origin);
            var count = kind.DistinctBy(warning => warning.Origin).Count();
            var shown = kind.All(warning => warning.Text == kind.First().Text) ? "" : " (as at the last)";
            context.Warn(count == 1
                ? $"At the origin {first}: {kind.Last().Text}"
                : Invariant($"At {count} of {origins} origins, {first} to {last}{shown}: {kind.Last().Text}"));
        }
    }

    /// <summary>A number or a date, or a list of them, that is not part of a name.</summary>
    [GeneratedRegex(@"(?<![\w'])-?\d[\w.-]*(?:(?:, | and )\d[\w.-]*)*(?: more)?")]
    private static partial Regex Figures();
}
