namespace ElaaLab.Campaigns;

/// <summary>A campaign in the queue.</summary>
/// <param name="Id">Its number, which outlasts a restart.</param>
/// <param name="Campaign">Its file, relative to the queue's folder.</param>
/// <param name="Out">The folder of its run, relative to the queue's folder.</param>
/// <param name="State">Where it stands.</param>
/// <param name="Resume">Whether it goes on with a run that is in that folder.</param>
/// <param name="Unattended">Whether its prompts are confirmed at once.</param>
/// <param name="Error">Why it failed.</param>
public sealed record Job(
    int Id, string Campaign, string Out, JobState State, bool Resume = false, bool Unattended = false, string? Error = null)
{
    internal bool IsActive() => State is JobState.Queued or JobState.Running;
}

/// <summary>Where a job stands. One that is not done and not active goes on only when it is resumed.</summary>
public enum JobState
{
    /// <summary>It waits for its turn.</summary>
    Queued,

    /// <summary>It is being measured.</summary>
    Running,

    /// <summary>It is finished.</summary>
    Done,

    /// <summary>Somebody stopped it.</summary>
    Stopped,

    /// <summary>It ended with an error.</summary>
    Failed,

    /// <summary>It was running when its process ended.</summary>
    Interrupted,

    /// <summary>
    /// It was queued when the job before it, or the service, came to an early end. Motors move again only when someone says so.
    /// </summary>
    Held,
}
