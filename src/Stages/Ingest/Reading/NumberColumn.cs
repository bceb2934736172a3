using System.Globalization;
using Tailspan.Stages.Ingest.Reading.Cells;
using Tailspan.Stages.Ingest.Reading.Rows;

namespace Tailspan.Stages.Ingest.Reading;

/// <summary>One column's values as they are read, and what they turn out to mean once all have been seen.</summary>
/// <param name="position">Its place in the file, from 0.</param>
internal sealed class NumberColumn(string name, int position, IReadOnlyList<string> missingMarks)
{
    /// <summary>Blocks this small are never copied to grow, and cost little in a table of many short columns.</summary>
    private const int BlockLength = 256;

    private readonly List<(double[] Values, CellKind[] Kinds)> blocks = [];
    private readonly int[] counts = new int[(int)CellKind.CommaOrThousands + 1];
    private readonly (int Line, string Text)[] examples = new (int, string)[(int)CellKind.CommaOrThousands + 1];
    private readonly double[] missingNumbers = [.. missingMarks.Select(mark =>
        NumberCell.Parse(mark, out var value).IsNumber() ? value : double.NaN)];
    private (int Line, string Text)? withPercent;
    private (int Line, string Text)? withoutPercent;
    private (int Line, string Text)? sentinel;
    private CellKind? thousands;
    private bool dividesByHundred;
    private int length;

    public string Name => name;

    public int Position => position;

    /// <summary>Why the column cannot be used, with its place. Known after <see cref="Settle"/>.</summary>
    public string? Fault { get; set; }

    /// <summary>True if its cells carried percent signs and have been divided by 100.</summary>
    public bool WasPercent => dividesByHundred;

    public bool IsEmpty => counts[(int)CellKind.Missing] == length;

    public bool HasNumbers => counts[(int)CellKind.Missing] + counts[(int)CellKind.Text] < length;

    /// <summary>The decimal mark that most of its cells prove; null if none proves any.</summary>
    public DecimalMark? ProvenMark => Count(CellKind.Point) + Count(CellKind.Comma) == 0
        ? null : Count(CellKind.Comma) > Count(CellKind.Point) ? DecimalMark.Comma : DecimalMark.Point;

    public double this[int row]
    {
        get
        {
            var (values, kinds) = blocks[row / BlockLength];
            var value = values[row % BlockLength];

            // Going through decimal gives 4.1% the very bits of 0.041.
            return kinds[row % BlockLength] == thousands ? Math.Round(value * 1000)
                : !dividesByHundred ? value
                : Math.Abs(value) is > 1e-6 and < 1e9 && (double)(decimal)value == value ? (double)((decimal)value / 100) : value / 100;
        }
    }

    public void Add(Row row)
    {
        var cell = row[position];
        var kind = NumberCell.Parse(cell, out var value);
        if (missingMarks.Count > 0 && IsMarkedMissing(cell, value))
        {
            (kind, value) = (CellKind.Missing, double.NaN);
        }

        if (kind.IsNumber())
        {
            kind = row.IsStoredNumber(position) ? CellKind.Plain : kind;
            if (!char.IsAsciiDigit(cell[^1]) && NumberCell.IsPercent(cell))
            {
                withPercent ??= (row.Line, Place.Quote(cell));
            }
            else if (value != 0)
            {
                withoutPercent ??= (row.Line, Place.Quote(cell));
            }

            if (value is -99.99 or -999 or -999.99 or -9999 or -99999)
            {
                sentinel ??= (row.Line, value.ToString(CultureInfo.InvariantCulture));
            }
        }

        if (counts[(int)kind]++ == 0)
        {
            examples[(int)kind] = (row.Line, Place.Quote(cell));
        }

        if (length % BlockLength == 0)
        {
            blocks.Add((new double[BlockLength], new CellKind[BlockLength]));
        }

        var (values, kinds) = blocks[^1];
        (values[length % BlockLength], kinds[length % BlockLength]) = (value, kind);
        length++;
    }

    /// <param name="stated">The decimal mark that the workflow gives.</param>
    /// <param name="elsewhere">The mark that the file's other columns prove, if they agree.</param>
    /// <param name="doubt">Takes a warning, which may recur in many columns.</param>
    public void Settle(Place place, DecimalMark? stated, DecimalMark? elsewhere, Separator? separator, Action<string, string> doubt)
    {
        string At((int Line, string Text) example) => $"{place.At(example.Line, name)}: {example.Text}";
        string First(CellKind kind) => At(examples[(int)kind]);

        var (points, commas) = (Count(CellKind.PointOrThousands) > 0, Count(CellKind.CommaOrThousands) > 0);
        var mark = stated ?? (IsProvenByTypo() ? Other(ProvenMark) : ProvenMark) ?? elsewhere
            ?? (!commas ? DecimalMark.Point : separator == Separator.Semicolon && !points ? DecimalMark.Comma : null);
        var contrary = mark == DecimalMark.Comma ? CellKind.Point : CellKind.Comma;
        thousands = mark == DecimalMark.Comma ? CellKind.PointOrThousands : CellKind.CommaOrThousands;
        dividesByHundred = withPercent is not null && !ColumnName.SaysPercent(name);
        var texts = Count(CellKind.Text);
        Fault = texts > 0 && !HasNumbers
            ? $"{First(CellKind.Text)} is not a number, and nor is anything else in the column. Use another column."
            : texts > 0 ? $"{First(CellKind.Text)} is not a number{(texts > 1 ? $", nor are {texts - 1} more cells" : "")}. "
                + "Correct it, or list it under 'missing'."
            : mark is null ? $"{First(CellKind.CommaOrThousands)} may have a decimal comma or a thousands comma. "
                + "Set 'decimal: comma' or 'decimal: point'."
            : Count(contrary) > 0 ? $"{First(contrary)} does not fit the decimal {Names.Of(mark.Value)} "
                + $"{(stated is null ? "of the other cells. Correct it" : "that 'decimal' gives. Correct one of them")}."
            : dividesByHundred && withoutPercent is { } bare ? $"{At(bare)} has no percent sign, "
                + $"though {place.Unit} {withPercent!.Value.Line} has one. Write the column in one way."
            : null;
        if (Fault is not null)
        {
            return;
        }

        if (stated is null && ProvenMark is null && Count(thousands.Value) > 0)
        {
            doubt("thousands", $"{First(thousands.Value)} is read as thousands, "
                + $"because other columns have a decimal {Names.Of(mark!.Value)}. Set 'decimal' to confirm it.");
        }
        else if (stated is null && ProvenMark is null && elsewhere is null && separator == Separator.Semicolon && (points || commas))
        {
            doubt("decimals", $"{First(points ? CellKind.PointOrThousands : CellKind.CommaOrThousands)} is read as decimals, "
                + "not thousands. Set 'decimal' to confirm it.");
        }

        if (sentinel is { } odd)
        {
            doubt(
                "sentinel",
                $"{At(odd)} is taken as a value, though it often marks a missing one. If it does here, set 'missing: [{odd.Text}]'.");
        }
    }

    private static DecimalMark Other(DecimalMark? mark) => mark == DecimalMark.Comma ? DecimalMark.Point : DecimalMark.Comma;

    /// <summary>One 28,6 among many like 28.500 is a slip of the hand, not a reason to multiply them all by a thousand.</summary>
    private bool IsProvenByTypo()
    {
        var (proof, doubtful) = ProvenMark == DecimalMark.Comma
            ? (CellKind.Comma, CellKind.PointOrThousands) : (CellKind.Point, CellKind.CommaOrThousands);
        return Count(proof) > 0 && Count(doubtful) > 5 * Count(proof)
            && examples[(int)proof].Text.Count(letter => letter is '.' or ',') == 1;
    }

    private int Count(CellKind kind) => counts[(int)kind];

    private bool IsMarkedMissing(ReadOnlySpan<char> cell, double value)
    {
        for (var i = 0; i < missingMarks.Count; i++)
        {
            if (value == missingNumbers[i] || cell.Equals(missingMarks[i], StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }
}
