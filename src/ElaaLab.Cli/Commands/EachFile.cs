namespace ElaaLab.Cli.Commands;

internal static class EachFile
{
    /// <summary>
    /// Works through files and wildcards. A bad file is reported and the rest are still done; the exit status then says so.
    /// </summary>
    public static int Run(IEnumerable<string> arguments, Action<string> work, CancellationToken cancellation)
    {
        int status = ExitStatus.Done;
        foreach (string path in Wildcards.Expand(arguments))
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                work(path);
            }
            catch (InputException error)
            {
                status = CommandLine.Report(
                    error.Message.Contains(path, StringComparison.Ordinal) ? error : new InputException($"{path}: {error.Message}"));
            }
        }

        return status;
    }
}
