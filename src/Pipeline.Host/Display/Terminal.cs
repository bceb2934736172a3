using Spectre.Console;

namespace Tailspan.Host.Display;

/// <summary>
/// Standard output for results and standard error for the rest. A terminal gets wrapping, and colour unless NO_COLOR is set;
/// a pipe or a file gets plain lines. Text is never read as markup, and control characters in it never reach the terminal.
/// </summary>
internal sealed class Terminal(TextWriter output, TextWriter error, bool isOutputInteractive = false, bool isErrorInteractive = false)
{
    private readonly Lazy<IAnsiConsole> outputConsole = new(() => Wrap(output, isOutputInteractive));
    private readonly Lazy<IAnsiConsole> errorConsole = new(() => Wrap(error, isErrorInteractive));

    public TextWriter Output => output;

    public TextWriter Error => error;

    public bool IsOutputInteractive => isOutputInteractive;

    public bool IsErrorInteractive => isErrorInteractive;

    public IAnsiConsole ErrorConsole => errorConsole.Value;

    public static Terminal OfProcess()
    {
        var isDumb = Environment.GetEnvironmentVariable("TERM") == "dumb";
        Console.OutputEncoding = new System.Text.UTF8Encoding(false);
        return new Terminal(Console.Out, Console.Error, !Console.IsOutputRedirected && !isDumb, !Console.IsErrorRedirected && !isDumb);
    }

    /// <summary>Prints lines of a result. One that starts with spaces keeps its indent when it wraps.</summary>
    public void Print(params IEnumerable<string> lines)
    {
        foreach (var line in lines.Select(Printable))
        {
            output.WriteLine(isOutputInteractive ? Wrapped(line, outputConsole.Value.Profile.Width) : line);
        }
    }

    public void PrintTable(IReadOnlyList<string> header, IEnumerable<string[]> rows)
    {
        var cells = rows.Select(row => row.Select(cell => Printable(cell).Replace('\n', ' ')).ToArray()).Prepend([.. header.Select(Printable)]).ToList();
        var widths = header.Select((_, column) => cells.Max(row => row[column].Length)).ToList();
        if (!isOutputInteractive || widths.Sum() + (2 * widths.Count) <= outputConsole.Value.Profile.Width)
        {
            cells.ForEach(row => output.WriteLine(string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd()));
            return;
        }

        var table = new Spectre.Console.Table().NoBorder().AddColumns([.. cells[0].Select(name => new TableColumn(new Text(name)).PadRight(2))]);
        cells[1..].ForEach(row => table.AddRow(row.Select(cell => new Text(cell))));
        outputConsole.Value.Write(table);
    }

    /// <summary>Writes to standard error, above any progress bars.</summary>
    public void Tell(string text) => Tell(text, null);

    public void Tell(string text, ConsoleColor? colour)
    {
        if (isErrorInteractive)
        {
            TellInColour(Printable(text), colour);
        }
        else
        {
            error.WriteLine(Printable(text));
        }
    }

    private void TellInColour(string text, ConsoleColor? colour) =>
        ErrorConsole.Write(new Text(text + "\n", colour is { } chosen ? new Style(Color.FromConsoleColor(chosen)) : Style.Plain));

    private static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter));

    private static string Wrapped(string line, int width)
    {
        var indent = new string(' ', Math.Min(line.Length - line.TrimStart(' ', '-').Length, width / 2));
        var lines = new List<string>();
        while (line.Length >= width && line.LastIndexOf(' ', width - 1) is var cut && cut > indent.Length)
        {
            lines.Add(line[..cut]);
            line = indent + line[(cut + 1)..];
        }

        return string.Join('\n', lines.Append(line));
    }

    private static IAnsiConsole Wrap(TextWriter writer, bool isInteractive) => AnsiConsole.Create(new AnsiConsoleSettings
    {
        Out = new AnsiConsoleOutput(writer),
        Interactive = isInteractive ? InteractionSupport.Yes : InteractionSupport.No,
        ColorSystem = string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR")) ? ColorSystemSupport.Detect : ColorSystemSupport.NoColors,
        Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
    });
}
