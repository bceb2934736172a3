using System.Runtime.InteropServices;

namespace Tailspan.Stages.Forecasting;

/// <summary>What the work at one origin gives, in a form that is kept from one night to the next.</summary>
internal sealed record OriginResult(double[][] Numbers, string[] Warnings)
{
    /// <summary>The stored result under a key, or else a new one. Both pass through bytes, so they cannot differ.</summary>
    public static OriginResult Remember(string key, Func<OriginResult> compute, StageContext context)
    {
        using var reader = new BinaryReader(new MemoryStream(context.Services.Remember(key, () => compute().ToBytes())));
        T[] ReadMany<T>(Func<T> read) => [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => read())];
        return new OriginResult(
            ReadMany(() => MemoryMarshal.Cast<byte, double>(reader.ReadBytes(reader.ReadInt32())).ToArray()), ReadMany(reader.ReadString));
    }

    private byte[] ToBytes()
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(Numbers.Length);
        foreach (var row in Numbers)
        {
            writer.Write(row.Length * sizeof(double));
            writer.Write(MemoryMarshal.AsBytes(row.AsSpan()));
        }

        writer.Write(Warnings.Length);
        Array.ForEach(Warnings, writer.Write);
        return stream.ToArray();
    }
}
