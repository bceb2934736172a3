namespace Tailspan.Stages.Ingest.Reading;

/// <summary>A file, or one sheet of it, as messages name it.</summary>
internal sealed record Place(string File, string? Sheet = null)
{
    /// <summary>What a line is called there.</summary>
    public string Unit => Sheet is null ? "line" : "row";

    /// <summary>A user's text in quotes, short, and without the control characters that a terminal would obey.</summary>
    public static string Quote(ReadOnlySpan<char> text, int most = 40) =>
        $"'{string.Concat(text[..Math.Min(text.Length, most)].ToString().Select(letter => char.IsControl(letter) ? ' ' : letter))}{(text.Length > most ? "..." : "")}'";

    public string At(int line) => $"{this}, {Unit} {line}";

    public string At(int line, string column) => $"{At(line)}, column {Quote(column, most: 80)}";

    public StageException Error(string what, string option = "file") => new($"{this} {what}", option);

    public StageException Error(int line, string what, string option = "file") => new($"{At(line)}: {what}", option);

    public override string ToString() => Sheet is null ? File : $"{File}, sheet {Quote(Sheet)}";
}
