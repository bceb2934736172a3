using Tailspan.Stages.Ingest.Reading.Cells;

namespace Tailspan.Stages.Ingest.Reading.Rows;

/// <summary>Chooses the separator under which the first lines fall most evenly into numbers and dates.</summary>
internal static class SeparatorGuess
{
    /// <summary>Enough lines of data to choose by, and few enough to cost nothing.</summary>
    private const int Lines = 40;

    public static Separator From(string head)
    {
        var lines = head.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        if (lines is [['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var mark, ..], ..] && ",;|\t".IndexOf(mark) is >= 0 and var declared)
        {
            return new[] { Separator.Comma, Separator.Semicolon, Separator.Bar, Separator.Tab }[declared];
        }

        var (best, bestScore) = (Separator.Comma, 0.0);
        for (var separator = Separator.Tab; separator <= Separator.None; separator++)
        {
            if (Score(lines.Take(Limits.HeadLines), separator) is var score && score > bestScore + 1e-9)
            {
                (best, bestScore) = (separator, score);
            }
        }

        return best;
    }

    private static double Score(IEnumerable<string> lines, Separator separator)
    {
        var splitter = new LineSplitter(separator);
        var (score, linesOfData, cellsAbove, matchesHeader) = (0.0, 0, 0, false);
        foreach (var line in lines)
        {
            if (!splitter.Split(line) || (splitter.Count < 2 && separator != Separator.None))
            {
                cellsAbove = 1;
                continue;
            }

            // A note such as "Source: table 2" has a number too, but it is a small part of the line.
            var share = ShareOfValues(line, splitter);
            if (share <= (separator is Separator.Spaces or Separator.WideSpaces ? 0.4 : 0))
            {
                cellsAbove = splitter.Count;
                continue;
            }

            matchesHeader |= linesOfData == 0 && cellsAbove == splitter.Count;
            score += share;
            if (++linesOfData == Lines)
            {
                break;
            }
        }

        // This settles only a tie: 1,5 is one number under a header of one name, and two under a header of two.
        return score + (matchesHeader ? 1e-3 : 0);
    }

    private static double ShareOfValues(string line, LineSplitter cells)
    {
        var (values, texts) = (0, 0);
        for (var column = 0; column < cells.Count; column++)
        {
            var cell = line.AsSpan()[cells[column]].Trim();
            var kind = NumberCell.Parse(cell, out _);

            // Dec,1,1980 is three cells, though it would pass for a date.
            var isValue = kind.IsNumber()
                || (kind == CellKind.Text && cell.Count(',') == cell.Count(", ") && DateCell.Parse(cell) is not null);
            (values, texts) = (values + (isValue ? 1 : 0), texts + (!isValue && kind == CellKind.Text ? 1 : 0));
        }

        return values == 0 ? 0 : (double)values / (values + texts);
    }
}
