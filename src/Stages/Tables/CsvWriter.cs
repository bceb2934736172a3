using System.Buffers;
using System.Buffers.Text;
using System.Text;

namespace Tailspan.Stages.Tables;

/// <summary>
/// Writes a table as UTF-8 CSV with round-trip digits. Tidy tables repeat most of their cells, so the bytes of recent values are
/// kept: formatting them again would be most of the time that a run spends writing.
/// </summary>
internal sealed class CsvWriter(Action<ReadOnlySpan<byte>> write)
{
    /// <summary>A text that starts with one of these gets an apostrophe before it, so that no spreadsheet takes it for a formula.</summary>
    private static readonly SearchValues<char> GuardedStarts = SearchValues.Create("=+-@\t\r'");
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    private readonly ArrayBufferWriter<byte> buffer = new(1 << 16);

    public static void Write(Table table, Stream stream) => Write(table, stream.Write);

    /// <param name="write">Takes the bytes of some whole rows at a time.</param>
    public static void Write(Table table, Action<ReadOnlySpan<byte>> write) => new CsvWriter(write).WriteRows(table);

    private static byte[] Encode(string text)
    {
        var guarded = text.Length > 0 && GuardedStarts.Contains(text[0]) ? "'" + text : text;
        var quoted = guarded.AsSpan().ContainsAny(NeedQuotes) ? $"\"{guarded.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : guarded;
        return Encoding.UTF8.GetBytes(quoted);
    }

    private void WriteRows(Table table)
    {
        WriteRow([.. table.Columns.Select(column => Repeating([column.Name], Encode))], 0);
        var cells = table.Columns.Select(column => column.Values switch
        {
            double[] numbers => Numbers(numbers),
            Period[] periods => Repeating(periods, period => Encode(period.ToString())),
            _ => Repeating((string[])column.Values, Encode),
        }).ToArray();
        for (var row = 0; row < table.RowCount; row++)
        {
            WriteRow(cells, row);
            if (buffer.WrittenCount > 60_000)
            {
                write(buffer.WrittenSpan);
                buffer.ResetWrittenCount();
            }
        }

        write(buffer.WrittenSpan);
    }

    private void WriteRow(Cell[] cells, int row)
    {
        for (var column = 0; column < cells.Length; column++)
        {
            var bytes = cells[column](row);
            var target = buffer.GetSpan(bytes.Length + 1);
            bytes.CopyTo(target);
            target[bytes.Length] = (byte)(column == cells.Length - 1 ? '\n' : ',');
            buffer.Advance(bytes.Length + 1);
        }
    }

    private static Cell Repeating<T>(T[] values, Func<T, byte[]> encode)
        where T : notnull, IEquatable<T>
    {
        var known = new Dictionary<T, byte[]>();
        var (lastRow, last) = (-1, Array.Empty<byte>());
        return row =>
        {
            if (lastRow < 0 || !values[row].Equals(values[lastRow]))
            {
                last = known.TryGetValue(values[row], out var bytes) ? bytes : known[values[row]] = encode(values[row]);
            }

            lastRow = row;
            return last;
        };
    }

    private static Cell Numbers(double[] values)
    {
        const int SlotBits = 10, SlotSize = 32;
        var keys = new long[1 << SlotBits];
        var lengths = new int[1 << SlotBits];
        var texts = new byte[SlotSize << SlotBits];
        return row =>
        {
            var value = values[row];
            if (!double.IsFinite(value))
            {
                return double.IsNaN(value) ? [] : value > 0 ? "Inf"u8 : "-Inf"u8;
            }

            var key = BitConverter.DoubleToInt64Bits(value);
            var slot = (int)((ulong)key * 0x9E3779B97F4A7C15 >> (64 - SlotBits));
            var text = texts.AsSpan(slot * SlotSize, SlotSize);
            if (keys[slot] != key || lengths[slot] == 0)
            {
                keys[slot] = key;
                Utf8Formatter.TryFormat(value == 0 ? 0.0 : value, text, out lengths[slot]);
            }

            return text[..lengths[slot]];
        };
    }

    private delegate ReadOnlySpan<byte> Cell(int row);
}
