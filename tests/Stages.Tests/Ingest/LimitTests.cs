using System.Buffers.Binary;
using System.Text;
using Tailspan.Stages.Ingest.Sources;

namespace Tailspan.Stages.Tests.Ingest;

public sealed class LimitTests
{
    [Fact]
    public async Task An_oversized_file_is_refused_before_it_is_read_or_stored()
    {
        using var folder = new TempFolder();
        using (var sparse = File.Create(folder.PathOf("data.csv")))
        {
            sparse.SetLength(500_000_001);
        }

        var environment = new SourceEnvironment { SnapshotFolder = folder.Root, Offline = true, Warn = Assert.Fail, Inform = Assert.Fail };
        var error = await Assert.ThrowsAsync<StageException>(() => ((ISourceStage)new ReadStage()).AcquireAsync(
            new ReadOptions { File = new FileRef("data.csv", folder.Root) }, environment, default));

        Assert.Contains("is larger than 500 MB", error.Message);
    }

    [Theory]
    [InlineData("y\n1\n", "\n", 2_000_000, "more than 2,000,000 lines")]
    [InlineData("y\n1\n", "1", 1_000_002, "line 3: the line has more than 1,000,000 characters")]
    [InlineData("y,x\n1,2\n1", ",1", 10_000, "line 3: there are more than 10,000 columns")]
    [InlineData("", "a note\n", 301, "in its first 300 lines")]
    public void Past_a_limit_the_refusal_names_it(string start, string unit, int times, string message) =>
        Assert.Contains(message, Loaded.Refusal(() => Loaded.Table(start + string.Concat(Enumerable.Repeat(unit, times)))));

    [Fact]
    public void A_mistyped_year_cannot_make_a_vast_empty_table()
    {
        var (names, ones) =
            (string.Join(',', Enumerable.Range(0, 100).Select(column => $"x{column}")), string.Join(',', Enumerable.Repeat(1, 100)));
        var text = $"date,{names}\n1024-01-01,{ones}\n2024-01-02,{ones}\n2024-01-03,{ones}\n";

        Assert.Contains("runs from 1024-01-01 to 2024-01-03", Loaded.Refusal(() => Loaded.Table(text)));
    }

    [Fact]
    public void Gzip_is_unpacked_no_further_than_the_limit()
    {
        var part = Packed.Gzip(new byte[10_000_000]);

        Assert.Contains("unpacks to more than 500 MB",
            Loaded.Refusal(() => Loaded.Table([.. Enumerable.Repeat(part, 51).SelectMany(bytes => bytes)])));
    }

    [Theory]
    [InlineData("data.csv", 600_000_000, "unpacks to more than 500 MB")]
    [InlineData("xl/worksheets/sheet1.xml", 300_000_000, "unpacks to more than 200 MB")]
    [InlineData("xl/sharedStrings.xml", 60_000_000, "more than 50 MB of text")]
    public void A_zip_entry_is_refused_by_its_stated_size(string name, int size, string message)
    {
        var zip = name.EndsWith(".csv", StringComparison.Ordinal)
            ? Packed.Zip((name, [1]))
            : Packed.Zip(("xl/workbook.xml", [1]), (name, [1]));

        // The unpacked size stands 24 bytes into an entry's record in the central directory.
        BinaryPrimitives.WriteInt32LittleEndian(zip.AsSpan(zip.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24), size);

        Assert.Contains(message, Loaded.Refusal(() => Loaded.Table(zip)));
    }

    [Fact]
    public void A_zip_entry_that_is_not_what_its_archive_says_is_refused()
    {
        var zip = Packed.Zip(("data.csv", Encoding.UTF8.GetBytes("y\n1\n2\n3\n4\n")));
        BinaryPrimitives.WriteInt32LittleEndian(zip.AsSpan(zip.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24), 6);

        Assert.Contains("damaged archive", Loaded.Refusal(() => Loaded.Table(zip)));
    }

    [Fact]
    public void An_archive_of_countless_files_is_refused() =>
        Assert.Contains("too many files", Loaded.Refusal(() => Loaded.Table(
            Packed.Zip([.. Enumerable.Range(0, 5000).Select(number => ($"{new string('a', 500)}{number}", Array.Empty<byte>()))]))));
}
