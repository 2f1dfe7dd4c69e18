using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace ElaaLab.Testing;

public sealed record ProcessResult(int Status, string Output, string Error)
{
    /// <summary>The standard output of a process that must have succeeded.</summary>
    public string Succeeded() => Status == 0 ? Output : throw new InvalidOperationException($"Exit status {Status}:\n{Error}\n{Output}");
}

/// <summary>A running program whose output is collected. Disposal kills it.</summary>
public sealed class ChildProcess : IDisposable
{
    /// <summary>Only a guard against hangs; no test measures speed with it.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly Process process;
    private readonly StringBuilder output = new(), error = new();

    public ChildProcess(
        string program, IEnumerable<string> arguments, string? folder = null, IReadOnlyDictionary<string, string>? environment = null)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder ?? Repository.Root,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // The tool is started many times for little work, so compiling it quickly halves the tests' time.
        start.Environment["DOTNET_TC_QuickJit"] = "1";
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => Append(output, line.Data);
        process.ErrorDataReceived += (_, line) => Append(error, line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public StreamWriter Input => process.StandardInput;

    public string Output => Read(output);

    public string Error => Read(error);

    public static async Task<ProcessResult> RunAsync(string program, params IEnumerable<string> arguments)
    {
        using var child = new ChildProcess(program, arguments);
        return await child.FinishAsync();
    }

    /// <summary>Closes the standard input, and waits for the end.</summary>
    public async Task<ProcessResult> FinishAsync()
    {
        Input.Close();
        await process.WaitForExitAsync().WaitAsync(Patience);
        return new(process.ExitCode, Output, Error);
    }

    /// <summary>Waits for a condition that the running program should bring about.</summary>
    public async Task UntilAsync(Func<bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); await Task.Delay(10))
        {
            if (process.HasExited && await FinishAsync() is var result && !condition())
            {
                throw new InvalidOperationException($"The program ended first: {result}");
            }

            if (clock.Elapsed > Patience)
            {
                throw new TimeoutException($"{Error}\n{Output}");
            }
        }
    }

    /// <summary>Sends a POSIX signal by name. Prefer TERM to INT, which a shell makes its background jobs ignore.</summary>
    public async Task SignalAsync(string signal) =>
        (await RunAsync("sh", "-c", $"kill -{signal} {process.Id.ToString(CultureInfo.InvariantCulture)}")).Succeeded();

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
        process.Dispose();
    }

    private static void Append(StringBuilder text, string? line)
    {
        lock (text)
        {
            text.Append(line is null ? "" : line + "\n");
        }
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }
}
