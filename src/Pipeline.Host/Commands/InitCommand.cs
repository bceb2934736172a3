using System.CommandLine;
using System.Text;
using Tailspan.Host.Reference;
using Tailspan.Host.Store;
using Tailspan.Stages;

namespace Tailspan.Host.Commands;

/// <summary>Writes out the workflows and synthetic data that ship inside the tool.</summary>
internal static class InitCommand
{
    public static Verb Create(Application application)
    {
        var folder = new Argument<string>("dir") { Description = "Where to put them.", DefaultValueFactory = _ => "." };
        return new Verb(
            "init", "Write the example workflows and their synthetic data into a folder.", "tailspan init", "tailspan init my-study")
            .Taking(folder)
            .Doing(parsed =>
            {
                var root = parsed.GetRequiredValue(folder);
                var files = Files().Select(file => (Path: Path.Combine(root, file.Name), file.Bytes))
                    .ToLookup(file => File.Exists(file.Path));
                foreach (var (path, bytes) in files[false])
                {
                    AtomicFile.Write(path, bytes);
                }

                var workflows = root == "." ? "workflows" : Path.Combine(root, "workflows");
                application.Terminal.Print(
                [
                    .. files[true].Where(file => !File.ReadAllBytes(file.Path).SequenceEqual(file.Bytes))
                    .Select(file => $"Kept your {file.Path}, which differs from the example."),
                    $"Wrote {files[false].Count()} files into {workflows}. The data there are synthetic.",
                    "",
                    $"Try the whole study:    tailspan run {Path.Combine(workflows, "demo.yaml")}",
                    $"Then your own data:     edit {Path.Combine(workflows, "own-data.yaml")}",
                ]);
            });
    }

    private static IEnumerable<(string Name, byte[] Bytes)> Files()
    {
        var tool = typeof(InitCommand).Assembly;
        foreach (var name in tool.GetManifestResourceNames())
        {
            using var bytes = new MemoryStream();
            tool.GetManifestResourceStream(name)!.CopyTo(bytes);
            yield return (name.Replace('\\', '/'), bytes.ToArray());
        }

        yield return ($"workflows/{WorkflowSchema.FileName}", Encoding.UTF8.GetBytes(WorkflowSchema.Write(StageCatalog.All)));
    }
}
