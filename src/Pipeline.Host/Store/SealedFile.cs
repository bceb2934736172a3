using System.Security.Cryptography;
using System.Text;

namespace Tailspan.Host.Store;

internal enum Seal
{
    Absent,
    Damaged,

    /// <summary>Whole, but written for another purpose or in another format.</summary>
    Foreign,
    Intact,
}

/// <summary>
/// Bytes under two lines of text: a checksum of all that follows, then the format's version and what the bytes are for.
/// Cache entries, checkpoints and shards are kept so, and none is believed unless both lines hold.
/// </summary>
internal static class SealedFile
{
    private const int ChecksumLine = 65;

    public static void Write(string path, string purpose, byte[] payload)
    {
        byte[] body = [.. Header(purpose), .. payload];
        AtomicFile.Write(path, stream =>
        {
            stream.Write(Checksum(body));
            stream.Write(body);
        });
    }

    public static Seal Read(string path, string purpose, out byte[] payload)
    {
        payload = [];
        if (!File.Exists(path))
        {
            return Seal.Absent;
        }

        var bytes = File.ReadAllBytes(path).AsSpan();
        if (bytes.Length < ChecksumLine || !bytes.StartsWith(Checksum(bytes[ChecksumLine..])))
        {
            return Seal.Damaged;
        }

        var header = Header(purpose);
        if (!bytes[ChecksumLine..].StartsWith(header))
        {
            return Seal.Foreign;
        }

        payload = bytes[(ChecksumLine + header.Length)..].ToArray();
        return Seal.Intact;
    }

    private static byte[] Header(string purpose) => Encoding.UTF8.GetBytes($"tailspan 1 {purpose}\n");

    private static byte[] Checksum(ReadOnlySpan<byte> body) =>
        Encoding.ASCII.GetBytes(Convert.ToHexStringLower(SHA256.HashData(body)) + "\n");
}
