using System.Text;
using System.Text.RegularExpressions;
using FsCheck.Xunit;
using Tailspan.Host.Workflows;
using Tailspan.Stages;

namespace Tailspan.Host.Tests.Workflows;

public sealed partial class LoaderProperties : IDisposable
{
    private static readonly string[] Pieces =
    [
        "", " ", "\n", "\t", ":", ": ", "- ", "[", "]", "{", "}", ",", "#", "&a ", "*a", "<<: ", "!!", "? ", "|", ">", "'", "\"", "\\",
        "${", "${end}", "~",
        "---\n", "%", "0", "-1", "1e999", "99999999999", "9999-99", "\0", "\u2028", "\uFEFF", "é", "(", "=", "extends: x\n",
        "matrix: {end: [1]}\n",
    ];

    private readonly TempFolder folder = new();
    private readonly string[] valid = [.. Directory.GetFiles(Repository.PathOf("workflows"), "*.yaml").Order().Select(File.ReadAllText)];

    public LoaderProperties()
    {
        foreach (var path in Directory.GetFiles(Repository.PathOf("workflows"), "*.yaml"))
        {
            File.Copy(path, folder.PathOf(Path.GetFileName(path)));
        }
    }

    public void Dispose() => folder.Dispose();

    [Property(MaxTest = 1500, Replay = "(2410,3557)")]
    public void Any_mutation_of_a_shipped_workflow_loads_or_gives_a_located_error(FsCheck.DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        var text = new StringBuilder(valid[random.Next(valid.Length)]);
        for (var edits = random.Next(1, 4); edits > 0; edits--)
        {
            var at = random.Next(text.Length);
            text.Remove(at, Math.Min(random.Next(4) == 0 ? random.Next(40) : random.Next(2), text.Length - at))
                .Insert(at, Pieces[random.Next(Pieces.Length)]);
        }

        var loader = new WorkflowLoader(StageCatalog.All);
        try
        {
            var resolved = loader.Load(folder.Write("mutant.yaml", text.ToString()), [])[0].ToJson();
            Assert.Equal(resolved.ToJsonString(), loader.Load(resolved, "a manifest").ToJson().ToJsonString());
        }
        catch (UserException error)
        {
            Assert.Matches(Located(), error.Message);
        }
    }

    [GeneratedRegex(@"\A[^\n]*\.yaml:[0-9]+:[0-9]+: ")]
    private static partial Regex Located();
}
