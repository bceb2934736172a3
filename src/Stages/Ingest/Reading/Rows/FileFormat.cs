namespace Tailspan.Stages.Ingest.Reading.Rows;

/// <summary>Tells a file's format from its first bytes, never from its name, and opens the reader for it.</summary>
internal static class FileFormat
{
    public static RowReader Open(SourceFile file, TableOptions options, ReadNotes notes)
    {
        var place = new Place(file.Name);
        Limits.Admit(file);
        Func<Stream> open = () => File.OpenRead(file.Path);
        var start = Start(open);
        var isPacked = start is [0x1F, 0x8B, ..] || (start is [(byte)'P', (byte)'K', < 8, < 8, ..] && !Archives.IsWorkbook(open, place));
        if (isPacked)
        {
            open = start[0] == 0x1F ? Archives.Gzip(open, place) : Archives.ZipEntry(open, place, options.ZipEntry);
            start = Start(open);
        }

        if (start
            is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] or [0x09, 0x00 or 0x02 or 0x04 or 0x08, < 0x20, 0x00, ..])
        {
            return OpenWorkbook(isPacked || start[0] != 'P' ? InMemory(open, place) : open, start[0] == 'P', place, options, notes);
        }

        if (options.Sheet is not null)
        {
            notes.Warn($"{place} is not a workbook, so 'sheet' has no effect.");
        }

        if (start.AsSpan().TrimStart("\uFEFF \t\r\n"u8) is [(byte)'{', ..])
        {
            return new JsonRows(place, InMemory(open, place)());
        }

        return new TextRows(place, open, new TextDecoding(start, options.Encoding), options.Separator);
    }

    private static WorkbookRows OpenWorkbook(Func<Stream> open, bool isZip, Place place, TableOptions options, ReadNotes notes)
    {
        if (isZip && !Archives.IsWorkbook(open, place))
        {
            throw place.Error("holds another archive. Unpack it first.");
        }

        if (isZip)
        {
            Archives.VerifyWorkbook(open, place);
        }

        var stream = open();
        try
        {
            return new WorkbookRows(place.File, stream, options.Sheet, notes);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    private static byte[] Start(Func<Stream> open)
    {
        using var stream = open();
        var start = new byte[16];
        return start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
    }

    private static Func<Stream> InMemory(Func<Stream> open, Place place)
    {
        using var copy = new MemoryStream();
        using var source = new LimitedStream(
            open(), Limits.InMemoryBytes, () => place.Error(
                $"holds more than {Limits.Size(Limits.InMemoryBytes)}, which is the limit for its format. Save it as CSV."));
        source.CopyTo(copy);
        var (bytes, length) = (copy.GetBuffer(), (int)copy.Length);
        return () => new MemoryStream(bytes, 0, length, writable: false, publiclyVisible: true);
    }
}
