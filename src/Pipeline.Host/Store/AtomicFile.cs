using System.Collections.Concurrent;

namespace Tailspan.Host.Store;

/// <summary>
/// Writes files beside their targets, then renames them, so that a reader finds an old file or a new one and never part of either.
/// Disposing before <see cref="Commit"/> leaves every target as it was.
/// </summary>
internal sealed class AtomicFile : IDisposable
{
    private const string PartialSuffix = ".partial";

    private readonly ConcurrentQueue<string> staged = [];

    /// <param name="isDurable">Wait for the disk, for what could not be computed again after a power cut.</param>
    public static void Write(string path, Action<Stream> write, bool isDurable = false)
    {
        using var file = new AtomicFile();
        file.Stage(path, write, isDurable);
        file.Commit();
    }

    public static void Write(string path, byte[] bytes, bool isDurable = false) => Write(path, stream => stream.Write(bytes), isDurable);

    /// <returns>Where the bytes are until they are committed.</returns>
    public string Stage(string path, Action<Stream> write, bool isDurable = false)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        using var stream = new FileStream(path + PartialSuffix, FileMode.Create, FileAccess.ReadWrite, FileShare.None);
        staged.Enqueue(path);
        write(stream);
        stream.Flush(isDurable);
        return stream.Name;
    }

    /// <summary>Renames the files in the order in which they were staged.</summary>
    public void Commit()
    {
        while (staged.TryPeek(out var path))
        {
            File.Move(path + PartialSuffix, path, overwrite: true);
            staged.TryDequeue(out _);
        }
    }

    public void Dispose()
    {
        foreach (var path in staged)
        {
            File.Delete(path + PartialSuffix);
        }
    }
}
