using System.Runtime.CompilerServices;

namespace Tailspan.Stages.Ingest.Reading.Rows;

/// <summary>
/// Finds the cells of a line. A CSV library would not do here: the lines above a header obey no quoting rules, a quote inside a cell
/// must not swallow the rows after it, and aligned spaces are not CSV.
/// </summary>
internal sealed class LineSplitter(Separator separator)
{
    private readonly bool bySpaces = separator is Separator.Spaces or Separator.WideSpaces;

    private readonly char mark = separator switch
    {
        Separator.Tab => '\t',
        Separator.Semicolon => ';',
        Separator.Bar => '|',
        Separator.Comma => ',',
        _ => '\uFFFF',
    };

    private (int Start, int End)[] cells = new (int, int)[16];

    public int Count { get; private set; }

    public Range this[int column] => cells[column].Start..cells[column].End;

    /// <summary>False if the line ends inside a quoted cell, which may then go on in the next.</summary>
    public bool Split(ReadOnlySpan<char> line)
    {
        Count = 0;
        if (!bySpaces && !line.Contains('"'))
        {
            SplitPlain(line);
            return true;
        }

        for (var start = 0; start <= line.Length;)
        {
            while (start < line.Length && (line[start] == ' ' || (bySpaces && line[start] == '\t')))
            {
                start++;
            }

            if (bySpaces && start == line.Length)
            {
                break;
            }

            var close = start < line.Length && line[start] == '"' ? ClosingQuote(line, start) : start;
            if (close < 0)
            {
                return false;
            }

            var end = EndOfCell(line, close);
            var isQuoted = close > start && line[(close + 1)..end].IsWhiteSpace();
            if (!isQuoted && line[start..close].ContainsAny('\r', '\n'))
            {
                return false;
            }

            Add(isQuoted ? start + 1 : start, isQuoted ? close : end);
            start = end + 1;
        }

        return true;
    }

    private static int ClosingQuote(ReadOnlySpan<char> line, int open)
    {
        for (var i = open + 1; i < line.Length; i++)
        {
            if (line[i] == '"' && (++i == line.Length || line[i] != '"'))
            {
                return i - 1;
            }
        }

        return -1;
    }

    /// <summary>Optimised from its first call: a run is over before the runtime would get round to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SplitPlain(ReadOnlySpan<char> line)
    {
        var start = 0;
        for (var i = 0; i < line.Length; i++)
        {
            if (line[i] == mark)
            {
                Add(start, i);
                start = i + 1;
            }
        }

        Add(start, line.Length);
    }

    private int EndOfCell(ReadOnlySpan<char> line, int from)
    {
        var rest = line[from..];
        var length = separator switch
        {
            Separator.Spaces => rest.IndexOfAny(' ', '\t'),
            Separator.WideSpaces => rest.IndexOf("  "),
            _ => rest.IndexOf(mark),
        };
        return length < 0 ? line.Length : from + length;
    }

    private void Add(int start, int end)
    {
        if (Count == cells.Length)
        {
            Array.Resize(ref cells, 2 * Count);
        }

        cells[Count++] = (start, end);
    }
}
