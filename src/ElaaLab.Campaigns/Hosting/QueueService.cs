using Microsoft.Extensions.Hosting;

namespace ElaaLab.Campaigns.Hosting;

/// <summary>Runs the queue's campaigns one after another, for as long as the host lasts.</summary>
internal sealed class QueueService(CampaignQueue queue, ILogger<CampaignQueue> log) : BackgroundService
{
    /// <summary>A host that is disposed of without being stopped would take the cancellation for a failure.</summary>
    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        RunJobsAsync(stoppingToken).ContinueWith(jobs => jobs.IsCanceled ? Task.CompletedTask : jobs, TaskScheduler.Default).Unwrap();

    private async Task RunJobsAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            Job job = await queue.TakeAsync(stoppingToken);
            log.LogInformation("Job {Id}: {Campaign} into {Out}", job.Id, job.Campaign, job.Out);
            (JobState state, string? reason) = (JobState.Done, null);
            try
            {
                await queue.RunAsync(job, stoppingToken);
            }
            catch (OperationCanceledException)
            {
                state = queue.IsEnding || stoppingToken.IsCancellationRequested ? JobState.Interrupted : JobState.Stopped;
            }
            catch (Exception error)
            {
                (state, reason) = (JobState.Failed, error.Message);
            }

            queue.End(job.Id, state, reason);
            log.LogInformation("Job {Id}: {Outcome}", job.Id, $"{state.ToString().ToLowerInvariant()}. {reason}".TrimEnd());
        }
    }
}
