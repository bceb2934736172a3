namespace Tailspan.Tests.Support;

/// <summary>What some tests need from outside the checkout. If it is absent they skip with the reason, or fail in CI.</summary>
public static class Needs
{
    /// <summary>The path of a file or folder under ../shared, such as "data/CPILFESL.csv".</summary>
    public static string Shared(string relative)
    {
        var path = Repository.PathOf(Path.Combine("..", "shared", relative));
        That(Path.Exists(path), $"../shared/{relative} is absent: the publishers' data are not part of the repository.");
        return path;
    }

    /// <summary>The path of a program on PATH.</summary>
    public static string Program(string name)
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        That(path is not null, $"{name} is not on PATH.");
        return path!;
    }

    public static void That(bool isMet, string reason)
    {
        if (!isMet && Environment.GetEnvironmentVariable("CI") == "true")
        {
            throw new InvalidOperationException($"{reason} CI must not skip this test.");
        }

        Skip.IfNot(isMet, reason);
    }
}
