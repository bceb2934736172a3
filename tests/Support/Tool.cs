using System.Diagnostics;
using System.Text;

namespace Tailspan.Tests.Support;

public sealed record Outcome(int Exit, string Output, string Error)
{
    /// <summary>The same outcome, or a failure of the test that shows what the tool said.</summary>
    public Outcome Succeeded() => Exit == 0 ? this : throw new InvalidOperationException($"tailspan exited with {Exit}:\n{Error}{Output}");
}

/// <summary>
/// The built tailspan as a real process. A test project that uses it references Pipeline.Host, which puts it beside the tests.
/// </summary>
public sealed class Tool : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(8);

    private readonly Process process;
    private readonly StringBuilder error = new();
    private readonly Task<string> output;

    public Tool(string folder, IEnumerable<string> command, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(command.First(), command.Skip(1))
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start)!;
        process.ErrorDataReceived += (_, line) =>
        {
            lock (error)
            {
                error.Append(line.Data is null ? "" : line.Data + "\n");
            }
        };
        process.BeginErrorReadLine();
        output = process.StandardOutput.ReadToEndAsync();
    }

    /// <summary>The words that start tailspan.</summary>
    public static string[] Command { get; } = ["dotnet", Path.Combine(AppContext.BaseDirectory, "tailspan.dll")];

    public string ErrorSoFar
    {
        get
        {
            lock (error)
            {
                return error.ToString();
            }
        }
    }

    /// <summary>Runs tailspan in a working folder, to its end.</summary>
    public static Outcome Run(string folder, params string[] arguments)
    {
        using var tool = Start(folder, arguments);
        return tool.Finish();
    }

    public static Tool Start(string folder, params string[] arguments) => new(folder, [.. Command, .. arguments]);

    /// <summary>Waits until something is true, while the process lives.</summary>
    public void WaitUntil(Func<bool> isTrue)
    {
        var waited = Stopwatch.StartNew();
        while (!isTrue())
        {
            if ((process.HasExited && Finish() is not null && !isTrue()) || waited.Elapsed > Patience)
            {
                throw new InvalidOperationException($"tailspan never got there:\n{ErrorSoFar}");
            }

            Thread.Sleep(2);
        }
    }

    public void WaitFor(string text) => WaitUntil(() => ErrorSoFar.Contains(text, StringComparison.Ordinal));

    /// <summary>Sends a signal by name, such as TERM, to this process alone.</summary>
    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {process.Id}"]);
        kill.WaitForExit();
    }

    /// <summary>As kill -9.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public Outcome Finish()
    {
        if (!process.WaitForExit(Patience))
        {
            throw new TimeoutException($"tailspan did not end:\n{ErrorSoFar}");
        }

        process.WaitForExit();
        return new Outcome(process.ExitCode, output.Result.ReplaceLineEndings("\n"), ErrorSoFar);
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.Dispose();
    }
}
