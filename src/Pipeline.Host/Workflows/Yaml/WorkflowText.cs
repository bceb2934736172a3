using System.Text;

namespace Tailspan.Host.Workflows.Yaml;

/// <summary>The text of a workflow file, however an editor saved it.</summary>
internal static class WorkflowText
{
    public static string Read(string path, Place place, Problems problems)
    {
        using var stream = File.OpenRead(path);
        var bytes = new byte[stream.CanSeek ? Math.Min(stream.Length, Limits.WorkflowBytes) + 1 : Limits.WorkflowBytes + 1];
        var length = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        if (length > Limits.WorkflowBytes)
        {
            throw problems.Fatal(place, $"the file is over the limit of {Limits.WorkflowBytes >> 20} MB for a workflow. Is it a data file? Those go under 'file:'.");
        }

        // Some Windows programs end a file with Ctrl-Z.
        var text = Decode(bytes[..length], place, problems).TrimStart('\uFEFF').TrimEnd('\u001A', '\0').Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
        var lines = text.Split('\n');
        for (var row = 0; row < lines.Length; row++)
        {
            lines[row] = Checked(lines[row], place with { Line = row + 1 }, problems);
        }

        return string.Join('\n', lines);
    }

    private static string Decode(byte[] bytes, Place place, Problems problems)
    {
        Encoding? wide = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
        if (wide is not null || System.Text.Unicode.Utf8.IsValid(bytes))
        {
            return (wide ?? Encoding.UTF8).GetString(bytes);
        }

        problems.Warnings.Add($"{place.File} is not UTF-8, so it was read as Windows-1252. If accented names look wrong, save it as UTF-8.");
        return CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes);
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
            throw problems.Fatal(place with { Column = odd + 1 }, $"this line is indented with {what}. YAML needs plain spaces: indent with two for each level.");
        }

        if (line.AsSpan().IndexOfAnyInRange('\0', '\u0008') is >= 0 and var control)
        {
            throw problems.Fatal(place with { Column = control + 1 }, "this is not a text file. A workflow is YAML; 'tailspan init' writes examples.");
        }

        return line.TrimEnd();
    }
}
