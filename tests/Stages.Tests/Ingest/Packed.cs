using System.Globalization;
using System.IO.Compression;
using System.Security;
using System.Text;

namespace Tailspan.Stages.Tests.Ingest;

/// <summary>Writes small archives and workbooks. A cell is text, a number, a <see cref="DateOnly"/>, or null.</summary>
internal static class Packed
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static byte[] Gzip(byte[] content)
    {
        using var bytes = new MemoryStream();
        using (var packer = new GZipStream(bytes, CompressionLevel.Fastest))
        {
            packer.Write(content);
        }

        return bytes.ToArray();
    }

    public static byte[] Zip(params (string Name, byte[] Content)[] entries)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in entries)
            {
                var entry = archive.CreateEntry(name, CompressionLevel.Fastest);
                entry.LastWriteTime = new DateTimeOffset(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using var stream = entry.Open();
                stream.Write(content);
            }
        }

        return bytes.ToArray();
    }

    public static byte[] Xlsx(params (string Name, object?[][] Rows)[] sheets) => Zip([.. XlsxParts(sheets)]);

    public static IEnumerable<(string Name, byte[] Content)> XlsxParts(params (string Name, object?[][] Rows)[] sheets)
    {
        string Each(Func<int, string> part) => string.Concat(Enumerable.Range(0, sheets.Length).Select(part));
        (string Name, string Xml)[] parts =
        [
            ("xl/workbook.xml", $"<workbook xmlns='{Main}' "
                + $"xmlns:r='{Office}'><sheets>{Each(i => $"<sheet name='{sheets[i].Name}' sheetId='{i + 1}' r:id='s{i}'/>")}</sheets></workbook>"),
            ("xl/_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + $"<Relationship Id='styles' Type='{Office}/styles' Target='styles.xml'/>"
                + $"{Each(i => $"<Relationship Id='s{i}' Type='{Office}/worksheet' Target='worksheets/sheet{i + 1}.xml'/>")}</Relationships>"),
            ("xl/styles.xml", $"<styleSheet xmlns='{Main}'><cellXfs><xf numFmtId='0'/><xf numFmtId='14' "
                + "applyNumberFormat='1'/></cellXfs></styleSheet>"),
            .. sheets.Select(
                (sheet, i) =>
                    ($"xl/worksheets/sheet{i + 1}.xml", $"<worksheet xmlns='{Main}'><sheetData>{string.Concat(sheet.Rows.Select(XmlRow))}</sheetData></worksheet>")),
        ];
        return parts.Select(part => (part.Name, Encoding.UTF8.GetBytes(part.Xml)));
    }

    /// <summary>An Excel 97 workbook: BIFF8 records in a compound file of 512-byte sectors.</summary>
    public static byte[] Xls(params (string Name, object?[][] Rows)[] sheets)
    {
        static byte[] Start(int kind) => Record(0x809, Words(0x600, kind, 0, 0, 0, 0, 0, 0));
        static byte[] Style(int format) => Record(0xE0, [.. Words(0, format, 0, 0, 0x400), .. new byte[10]]);
        var bodies = Array.ConvertAll(
            sheets,
            byte[] (sheet) =>
                [
                    .. Start(0x10),
                    .. sheet.Rows.SelectMany((cells, row) => cells.SelectMany((cell, column) => BiffCell(row, column, cell))),
                    .. Record(0x0A, []),
                ]);
        byte[] Globals(int offset) =>
        [
            .. Start(5), .. Style(0), .. Style(14),
            .. sheets.SelectMany(
                (sheet, i) =>
                    Record(
                        0x85,
                        [
                            .. Longs(offset + bodies[..i].Sum(body => body.Length)),
                            0,
                            0,
                            (byte)sheet.Name.Length,
                            1,
                            .. Encoding.Unicode.GetBytes(sheet.Name),
                        ])),
            .. Record(0x0A, []),
        ];

        // A stream of 4,096 bytes or more goes in ordinary sectors. Sector 0 is the allocation table and 1 the directory.
        byte[] stream = [.. Globals(Globals(0).Length), .. bodies.SelectMany(body => body)];
        Array.Resize(ref stream, 16 * 512);
        static byte[] Entry(string name, byte type, int child, int sector, int size) =>
            [
                .. Encoding.Unicode.GetBytes(name.PadRight(32, '\0')),
                .. Words((2 * name.Length) + 2),
                type,
                1,
                .. Longs(-1, -1, child),
                .. new byte[36],
                .. Longs(sector, size, 0),
            ];
        return
        [
            0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1, 0x1A, 0xE1, .. new byte[16], .. Words(0x3E, 3, 0xFFFE, 9, 6, 0, 0, 0),
            .. Longs([0, 1, 1, 0, 4096, -2, 0, -2, 0, 0, .. Enumerable.Repeat(-1, 108)]),
            .. Longs([-3, -2, .. Enumerable.Range(3, 15), -2, .. Enumerable.Repeat(-1, 110)]),
            .. Entry("Root Entry", 5, 1, -2, 0), .. Entry("Workbook", 2, -1, 2, stream.Length), .. new byte[256],
            .. stream,
        ];
    }

    private static double Number(object cell) =>
        cell is DateOnly day ? day.ToDateTime(default).ToOADate() : Convert.ToDouble(cell, CultureInfo.InvariantCulture);

    private static string XmlRow(object?[] cells, int row) => $"<row r='{row + 1}'>"
        + string.Concat(cells.Select((cell, column) => cell switch
    {
        null => "",
        string error when error.StartsWith('#') => $"<c r='{(char)('A' + column)}{row + 1}' t='e'><v>{error}</v></c>",
        string text => $"<c r='{(char)('A' + column)}{row + 1}' t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
        _ =>
            FormattableString.Invariant(
                $"<c r='{(char)('A' + column)}{row + 1}' s='{(cell is DateOnly ? 1 : 0)}'><v>{Number(cell)}</v></c>"),
    })) + "</row>";

    private static byte[] BiffCell(int row, int column, object? cell) => cell switch
    {
        null => [],
        string text => Record(0x204, [.. Words(row, column, 0, text.Length), 1, .. Encoding.Unicode.GetBytes(text)]),
        _ => Record(0x203, [.. Words(row, column, cell is DateOnly ? 1 : 0), .. BitConverter.GetBytes(Number(cell))]),
    };

    private static byte[] Record(int type, byte[] body) => [.. Words(type, body.Length), .. body];

    private static byte[] Words(params int[] words) => [.. words.SelectMany(word => BitConverter.GetBytes((ushort)word))];

    private static byte[] Longs(params int[] longs) => [.. longs.SelectMany(BitConverter.GetBytes)];
}
