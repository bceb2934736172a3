namespace Tailspan.Host.Workflows;

/// <summary>Where something was written. A command-line argument has no line.</summary>
/// <param name="Folder">What a relative path written there starts from.</param>
internal sealed record Place(string File, string Folder, int Line = 0, int Column = 0)
{
    public override string ToString() => Line == 0 ? File : $"{File}:{Line}:{Column}";
}

/// <summary>Everything that is wrong with a workflow, so that the user can mend it in one sitting.</summary>
internal sealed class Problems
{
    private const int MostShown = 50;

    private readonly List<(Place Place, string Message)> found = [];

    public int Count => found.Count;

    /// <summary>Doubts that do not stop a run.</summary>
    public List<string> Warnings { get; } = [];

    public void Add(Place place, string message) => found.Add((place, message));

    /// <summary>The exception for a problem after which nothing more can be checked, with those found so far.</summary>
    public UserException Fatal(Place place, string message)
    {
        Add(place, message);
        return AsException();
    }

    public void ThrowIfAny()
    {
        if (found.Count > 0)
        {
            throw AsException();
        }
    }

    private UserException AsException()
    {
        var lines = found.Distinct()
            .OrderBy(problem => problem.Place.File, StringComparer.Ordinal).ThenBy(problem => problem.Place.Line)
            .ThenBy(problem => problem.Place.Column)
            .Select(problem => $"{problem.Place}: {problem.Message}")
            .ToList();
        var tally = lines.Count == 1
            ? ""
            : $"\n{lines.Count} problems{(lines.Count > MostShown ? $", of which {MostShown} are shown" : "")}. Nothing was run.";
        return new UserException(string.Join('\n', lines.Take(MostShown)) + tally);
    }
}
