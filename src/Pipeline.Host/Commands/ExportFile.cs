using System.Text;
using Tailspan.Host.Store;

namespace Tailspan.Host.Commands;

internal static class ExportFile
{
    /// <summary>Writes an export over nothing but an earlier one, since a slip of the shell could name the data or the ledger.</summary>
    /// <param name="signature">Text that every export of this kind has within its first bytes.</param>
    public static void Write(string path, string signature, Action<Stream> write)
    {
        if (File.Exists(path))
        {
            var start = new byte[128];
            using var existing = File.OpenRead(path);
            if (existing.ReadAtLeast(start, start.Length, throwOnEndOfStream: false) > 0
                && start.AsSpan().IndexOf(Encoding.UTF8.GetBytes(signature)) < 0)
            {
                throw new UserException($"{path} exists, and is not an earlier export. Choose another name, or remove it first.");
            }
        }

        AtomicFile.Write(path, write, isDurable: true);
    }
}
