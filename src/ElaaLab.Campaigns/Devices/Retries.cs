using System.Diagnostics;

namespace ElaaLab.Campaigns.Devices;

/// <summary>Counts the transient faults of one call, and says for how long to go on.</summary>
/// <param name="campaign">Has the limits.</param>
/// <param name="answered">
/// Whether the devices have ever answered. One that has not is more likely misnamed than busy, so it gets only one more try, unless the
/// campaign has <c>retry_for</c>.
/// </param>
internal sealed class Retries(Campaign campaign, bool answered)
{
    private readonly Stopwatch sinceFirst = new();
    private int failures;

    /// <summary>Whether there were more faults than <c>retries</c> allows.</summary>
    public bool IsOutage => failures > (answered ? campaign.Retries : Math.Min(1, campaign.Retries));

    /// <summary>The pause before the next attempt: none at first, then 0.25, 1, 4 and 16 s.</summary>
    /// <param name="fault">What went wrong.</param>
    /// <param name="ofStage">
    /// Whether a stage could not be opened. That is not waited for, since it would home in the hands of whoever brought it back.
    /// </param>
    /// <exception cref="DeviceException">There is to be none.</exception>
    public TimeSpan After(DeviceException fault, bool ofStage)
    {
        TimeSpan? patience = ofStage ? null : campaign.RetryFor;
        failures++;
        sinceFirst.Start();
        var pause = TimeSpan.FromSeconds(failures == 1 ? 0 : Math.Min(0.25 * Math.Pow(4, failures - 2), 16));
        TimeSpan left = (patience ?? default) - sinceFirst.Elapsed;
        if (!IsOutage || left > TimeSpan.Zero)
        {
            return IsOutage && left < pause ? left : pause;
        }

        string count = failures == 1 ? "" : $" Gave up after {failures} attempts.";
        string remedy = patience is not null ? " Raise the campaign's 'retry_for' to keep trying for longer."
            : campaign.RetryFor is not null ? " 'retry_for' does not wait for a stage, which would move as soon as it is back."
            : answered ? " Raise the campaign's 'retries' to keep trying for longer, or add 'retry_for: 30 min'."
            : "";
        throw new DeviceException(fault.Message + count + remedy, fault);
    }
}
