using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace ElaaLab.Campaigns;

/// <summary>The hosted service that carries out a run, and stops the host when it is over.</summary>
internal sealed class CampaignService(CampaignRun run, ILogger<CampaignService> log, IHostApplicationLifetime lifetime) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            await run.ExecuteAsync(log, stoppingToken);
        }
        finally
        {
            lifetime.StopApplication();
        }
    }
}
