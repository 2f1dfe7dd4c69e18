namespace ElaaLab.Live;

/// <summary>A campaign in the service's queue.</summary>
/// <param name="Id">Its number, which outlasts a restart.</param>
/// <param name="Campaign">Its file, in the served folder.</param>
/// <param name="Out">The folder of its run, in the served folder.</param>
/// <param name="State">Where it stands.</param>
/// <param name="Resume">Whether it goes on with a run that is in that folder.</param>
/// <param name="Unattended">Whether its prompts are confirmed at once.</param>
/// <param name="Error">Why it failed.</param>
internal sealed record Job(
    int Id, string Campaign, string Out, JobState State, bool Resume = false, bool Unattended = false, string? Error = null)
{
    public bool IsActive() => State is JobState.Queued or JobState.Running;
}

internal enum JobState
{
    Queued,
    Running,
    Done,
    Stopped,
    Failed,

    /// <summary>It was running when its process ended.</summary>
    Interrupted,

    /// <summary>
    /// It was queued when the job before it, or the service, came to an early end. Motors move again only when someone says so.
    /// </summary>
    Held,
}

/// <summary>The body of a request to queue a campaign.</summary>
internal sealed record JobRequest(string Campaign, string? Out = null, bool Resume = false, bool Unattended = false);
