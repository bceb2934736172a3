namespace Tailspan.Stages.Ingest.Reading.Rows;

/// <summary>The CRC-32 of zip and gzip (RFC 1952), which the runtime computes but does not offer.</summary>
internal static class Checksum
{
    private const uint Polynomial = 0xEDB88320;

    private static readonly uint[] Remainders =
        [.. Enumerable.Range(0, 256)
            .Select(value => Enumerable.Range(0, 8).Aggregate((uint)value, (bits, _) => (bits >> 1) ^ ((bits & 1) * Polynomial)))];

    /// <param name="skip">How many bytes at the start to leave out.</param>
    public static uint Of(Func<Stream> open, long skip = 0)
    {
        using var stream = open();
        var (sum, buffer) = (uint.MaxValue, new byte[1 << 16]);
        for (int count; (count = stream.Read(buffer)) > 0; skip -= count)
        {
            for (var i = (int)Math.Clamp(skip, 0, count); i < count; i++)
            {
                sum = Remainders[(byte)(sum ^ buffer[i])] ^ (sum >> 8);
            }
        }

        return ~sum;
    }
}
