using System.Globalization;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Serilog;
using Serilog.Events;

namespace ElaaLab.Campaigns;

/// <summary>Hosts one run, with a log in its folder.</summary>
internal static class CampaignHost
{
    /// <summary>
    /// Completes once the devices are closed. It throws what the run threw, and <see cref="OperationCanceledException"/> if it was stopped.
    /// </summary>
    public static async Task RunAsync(CampaignRun run, CancellationToken cancellation)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services
            .AddSerilog(OpenLog(run.Folder.Log), dispose: true)
            .AddSingleton(run)
            .AddSingleton<IHostLifetime, CallerLifetime>()
            .AddSingleton<CampaignService>()
            .AddHostedService(services => services.GetRequiredService<CampaignService>())
            .Configure<HostOptions>(host => host.BackgroundServiceExceptionBehavior = BackgroundServiceExceptionBehavior.Ignore);

        using IHost host = builder.Build();
        await using var interruption = cancellation.Register(run.Control.Stop);
        await host.StartAsync(CancellationToken.None);
        await host.WaitForShutdownAsync(CancellationToken.None);
        await host.Services.GetRequiredService<CampaignService>().ExecuteTask!;
    }

    private static Serilog.Core.Logger OpenLog(string path) => new LoggerConfiguration()
        .MinimumLevel.Override("Microsoft", LogEventLevel.Fatal)
        .WriteTo.File(path, formatProvider: CultureInfo.InvariantCulture)
        .CreateLogger();

    /// <summary>Signals belong to the caller, which may host several runs in turn.</summary>
    private sealed class CallerLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
