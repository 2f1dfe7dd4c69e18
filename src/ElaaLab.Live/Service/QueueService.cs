using System.Globalization;
using ElaaLab.Campaigns;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace ElaaLab.Live;

/// <summary>Runs the queue's campaigns one after another, for as long as the service lasts.</summary>
/// <param name="folder">Holds the campaign files and receives the runs.</param>
/// <param name="queue">The jobs.</param>
/// <param name="plugins">The devices that campaigns may name.</param>
internal sealed class QueueService(ServedFolder folder, JobQueue queue, PluginCatalog plugins)
{
    /// <summary>The run that is going on, or else the last one.</summary>
    public RunView? Current { get; private set; }

    public Topic Topic { get; } = Topic.Of("queue", () => queue.Jobs, jobs => jobs);

    public void Map(IEndpointRouteBuilder api)
    {
        api.Post<JobRequest>("queue", """{"campaign": "scan.yaml", "out": "runs/scan"}""", request =>
        {
            // A mistake in the file is reported now, not in the middle of the night.
            Load(request.Campaign);
            return queue.Add(request);
        });
        api.Act("POST", "queue/{id}/resume", request => queue.Resume(Id(request)));
        api.Act("DELETE", "queue/{id}", request => queue.Remove(Id(request)));
    }

    /// <summary>
    /// Ends only by cancellation, once the devices are closed. <paramref name="carryOut"/> hosts one run, and
    /// <paramref name="log"/> hears of each job.
    /// </summary>
    public async Task RunAsync(Func<CampaignRun, Task> carryOut, Action<string> log, CancellationToken cancellation)
    {
        while (true)
        {
            Job job = await queue.TakeAsync(cancellation);
            log($"Job {job.Id}: {job.Campaign} into {job.Out}");
            (JobState state, string? reason) = (JobState.Done, null);
            try
            {
                using var run =
                    new CampaignRun(Load(job.Campaign), new(folder.Resolve(job.Out)) { Resume = job.Resume, Unattended = job.Unattended });
                Current = new(run);
                await carryOut(run);
            }
            catch (OperationCanceledException)
            {
                state = cancellation.IsCancellationRequested ? JobState.Interrupted : JobState.Stopped;
            }
            catch (Exception error)
            {
                (state, reason) = (JobState.Failed, error.Message);
            }

            queue.End(job.Id, state, reason);
            log($"Job {job.Id}: {state.ToString().ToLowerInvariant()}. {reason}".TrimEnd());
        }
    }

    private static int Id(HttpRequest request) => int.TryParse(request.Part("id"), CultureInfo.InvariantCulture, out int id) ? id : 0;

    private Campaign Load(string relative) => Campaign.Load(folder.ResolveFile(relative, FolderContents.CampaignExtensions), plugins);
}
