using System.Text.RegularExpressions;
using Tailspan.Stages.Ingest.Reading.Rows;

namespace Tailspan.Host.Workflows.Yaml;

/// <summary>The text of a workflow file, however an editor saved it.</summary>
internal static partial class WorkflowText
{
    public static string Read(string path, Place place, Problems problems)
    {
        using var stream = File.OpenRead(path);
        var bytes = new byte[stream.CanSeek ? Math.Min(stream.Length, Limits.WorkflowBytes) + 1 : Limits.WorkflowBytes + 1];
        var length = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        if (length > Limits.WorkflowBytes)
        {
            throw problems.Fatal(
                place,
                $"the file is over the limit of {Limits.WorkflowBytes >> 20} MB for a workflow. "
                + "Is it a data file? Those go under 'file:'.");
        }

        var decoding = new TextDecoding(bytes.AsSpan(0, length), name: null);
        using var reader = decoding.Open(new MemoryStream(bytes, 0, length));

        // Some Windows programs end a file with Ctrl-Z.
        var lines = reader.ReadToEnd().TrimStart('\uFEFF').TrimEnd('\u001A', '\0').Replace("\r\n", "\n", StringComparison.Ordinal)
            .Split('\n', '\r');
        if (decoding.Guessed)
        {
            // Western words have an accent here and there. A run of them is another script's code page.
            if (Array.FindIndex(lines, line => ForeignRun().IsMatch(line)) is >= 0 and var row)
            {
                throw problems.Fatal(
                    place with { Line = row + 1 }, "this line is neither UTF-8 nor Western European text. Save the file as UTF-8.");
            }

            problems.Warnings.Add(
                $"{place.File} is not UTF-8, so it was read as Windows-1252. If accented names look wrong, save it as UTF-8.");
        }

        return string.Join('\n', lines.Select((line, row) => Checked(line, place with { Line = row + 1 }, problems)));
    }

    /// <summary>Refuses what the parser would misread or explain badly.</summary>
    private static string Checked(string line, Place place, Problems problems)
    {
        var content = line.TrimStart();
        if (content.Length == 0)
        {
            return "";
        }

        var indent = line.Length - content.Length;
        if (content[0] == '#')
        {
            return new string(' ', indent) + content;
        }

        if (line.AsSpan(0, indent).IndexOfAnyExcept(' ') is >= 0 and var odd)
        {
            var what = line[odd] == '\t' ? "a tab" : "a no-break space, as text copied from a web page often is";
            throw problems.Fatal(
                place with { Column = odd + 1 },
                $"this line is indented with {what}. YAML needs plain spaces: indent with two for each level.");
        }

        if (line.AsSpan().IndexOfAnyInRange('\0', '\u0008') is >= 0 and var control)
        {
            throw problems.Fatal(
                place with { Column = control + 1 }, "this is not a text file. A workflow is YAML; 'tailspan init' writes examples.");
        }

        return content.StartsWith("```", StringComparison.Ordinal) && indent == 0
            ? throw problems.Fatal(place, "this line is a Markdown fence, copied with the workflow. Delete it, and the one at the end.")
            : line.TrimEnd().Replace(":\u00A0", ": ", StringComparison.Ordinal);
    }

    [GeneratedRegex(@"^[^#]*[^\x00-\x7F]{3}")]
    private static partial Regex ForeignRun();
}
