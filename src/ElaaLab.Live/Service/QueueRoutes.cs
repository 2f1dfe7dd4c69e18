using System.Globalization;

namespace ElaaLab.Live.Service;

/// <summary>The routes that show and change the queue.</summary>
internal sealed class QueueRoutes(CampaignQueue queue)
{
    public Topic Topic { get; } = Topic.Of("queue", () => queue.Jobs, jobs => jobs);

    public void Map(IEndpointRouteBuilder api)
    {
        api.Post<JobRequest>("queue", """{"campaign": "scan.yaml", "out": "runs/scan"}""", job =>
            Change(() => queue.Add(job.Campaign, job.Out, job.Resume, job.Unattended)));
        api.Act("POST", "queue/{id}/resume", request => Change(() => queue.Resume(Id(request))));
        api.Act("DELETE", "queue/{id}", request => Change(() => queue.Remove(Id(request))));
    }

    private static int Id(HttpRequest request) => int.TryParse(request.Part("id"), CultureInfo.InvariantCulture, out int id) ? id : 0;

    private static Job Change(Func<Job> change)
    {
        try
        {
            return change();
        }
        catch (Exception error) when (error is InvalidOperationException or KeyNotFoundException)
        {
            throw new RefusalException(error is KeyNotFoundException ? 404 : 409, error.Message);
        }
    }

    private sealed record JobRequest(string Campaign, string? Out = null, bool Resume = false, bool Unattended = false);
}
