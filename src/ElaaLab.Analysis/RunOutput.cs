using ElaaLab.Campaigns;

namespace ElaaLab.Analysis;

internal static class RunOutput
{
    /// <summary>Lists a file as the run's own, and has it written at the path that is given.</summary>
    /// <exception cref="IOException">That failed, for whatever reason. The message names the file.</exception>
    public static void WriteOutput(this CampaignRun run, string name, Action<string> write)
    {
        try
        {
            write(run.Reserve(name));
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            throw new IOException($"{name} could not be written: {error.Message}", error);
        }
    }
}
