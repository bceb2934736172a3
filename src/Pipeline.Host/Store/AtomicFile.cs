namespace Tailspan.Host.Store;

/// <summary>Writes beside the target, then renames, so that a reader finds the old file or the new one and never part of either.</summary>
internal static class AtomicFile
{
    public const string PartialSuffix = ".partial";

    /// <param name="isDurable">Wait for the disk, for what could not be computed again after a power cut.</param>
    public static void Write(string path, Action<Stream> write, bool isDurable = false)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        var partial = path + PartialSuffix;
        var stream = new FileStream(partial, FileMode.Create, FileAccess.ReadWrite, FileShare.None);
        try
        {
            using (stream)
            {
                write(stream);
                stream.Flush(isDurable);
            }

            File.Move(partial, path, overwrite: true);
        }
        catch
        {
            File.Delete(partial);
            throw;
        }
    }

    public static void Write(string path, byte[] bytes, bool isDurable = false) => Write(path, stream => stream.Write(bytes), isDurable);
}
