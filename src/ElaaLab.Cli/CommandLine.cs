using System.Globalization;
using ElaaLab.Cli.Commands;

namespace ElaaLab.Cli;

/// <summary>Parses the command line, runs the command, and turns each failure into a sentence and an exit status.</summary>
internal static class CommandLine
{
    public static RootCommand Build() => new("Measures radio channels with very large antenna arrays, and finds positions and blockage.")
    {
        InitCommand.Create(),
        RunCommand.Create(),
        DevicesCommand.Create(),
        InfoCommand.Create(),
        RecoverCommand.Create(),
        EstimateCommand.Create(),
        ImportCommand.Create(),
        ExportCommand.Create(),
        CalibrateCommand.Create(),
        PriorCommand.Create(),
        StudyCommand.Create(),
        EmulateCommand.Create(),
        ServeCommand.Create(),
    };

    public static async Task<int> RunAsync(string[] arguments)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        ParseResult parsed = Build().Parse(arguments, new() { ResponseFileTokenReplacer = null });
        if (parsed.Action is not { ClearsParseErrors: true } && UsageMistake.In(parsed, arguments) is { } mistake)
        {
            return Fail(ExitStatus.BadInput, mistake);
        }

        using var interruption = new Interruption();
        try
        {
            return await parsed.InvokeAsync(
                new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }, interruption.Token);
        }
        catch (Exception error)
        {
            return Report(error);
        }
    }

    /// <summary>Prints a failure as a sentence, and gives the exit status for it.</summary>
    public static int Report(Exception error) => error switch
    {
        AggregateException { InnerException: { } inner } => Report(inner),
        OperationCanceledException => Fail(ExitStatus.Interrupted, "Interrupted."),
        InputException or FileNotFoundException or DirectoryNotFoundException => Fail(ExitStatus.BadInput, error.Message),
        DeviceException or IOException => Fail(ExitStatus.Failed, error.Message),
        UnauthorizedAccessException => Fail(ExitStatus.Failed, $"{error.Message} Check that its folder may be written to."),
        _ => Fail(ExitStatus.Failed, Environment.GetEnvironmentVariable("ELAALAB_DEBUG") is null
            ? $"Unexpected failure: {error.Message} Set ELAALAB_DEBUG=1 for the details."
            : error.ToString()),
    };

    private static int Fail(int status, string message)
    {
        try
        {
            Console.Error.WriteLine($"elaalab: {Messages.Plain(message)}");
        }
        catch (IOException)
        {
            // The terminal has gone, and the status is all that is left to say it with.
        }

        return status;
    }
}
