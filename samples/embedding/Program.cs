using System.Globalization;
using ElaaLab;
using ElaaLab.Campaigns;
using ElaaLab.Estimation;
using ElaaLab.Plugins;
using ElaaLab.Priors;
using ElaaLab.Recordings;
using ElaaLab.Reports;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Serilog;

HostApplicationBuilder builder = Host.CreateApplicationBuilder(args);
builder.Services.AddSerilog(log => log.WriteTo.Console(formatProvider: CultureInfo.InvariantCulture));
builder.Services.AddElaaLab().AddBuiltInPlugins().AddPlugin<RelayBoardPlugin>().AddObserver<SavedPoints>();
using IHost host = builder.Build();
await host.StartAsync(); // From here on, Ctrl-C stops a run with its devices closed.

Campaign campaign = Campaign.Load(Path.Join(AppContext.BaseDirectory, "survey.yaml")) with { Snapshots = 2 };
RunResult run = await host.Services.GetRequiredService<CampaignRunner>().RunAsync(campaign, "survey", new() { Overwrite = true });

// The first point is the empty room. The last is kept out of the fit, and estimated with it.
PriorFit fit = PriorFitter.Fit(run.Recordings.Skip(1).SkipLast(1), reference: run.Recordings[0]);
using Recording last = Recording.Open(run.Recordings[^1]);
ChannelEstimate estimate = new JointEstimator().Estimate(last.ReadChannel(), new() { Prior = fit.Prior });
Report.Write("report.html", last, estimate);
Console.WriteLine($"The user is at {estimate.Paths.First(path => path.LineOfSight).Position}. See report.html.");
await host.StopAsync();

internal sealed record RelayBoardOptions(TimeSpan SettleTime);

[Plugin("relay-board", "A switch of our own.")]
internal sealed class RelayBoardPlugin(ILogger<RelayBoardPlugin> log) : ISelectorPlugin<RelayBoardOptions>
{
    public Task<IElementSelector> OpenAsync(RelayBoardOptions options, DeviceContext context, CancellationToken cancellation)
    {
        log.LogInformation("Opening a relay board of {Ports} ports", context.Bench.Array.Count);
        return Task.FromResult<IElementSelector>(new RelayBoard(options));
    }
}

internal sealed class RelayBoard(RelayBoardOptions options) : IElementSelector
{
    public DeviceInfo Info { get; } = new("Example,Relay board,1.0");

    // A real one sets its relays here.
    public Task SelectAsync(ArrayElement element, CancellationToken cancellation) => Task.Delay(options.SettleTime, cancellation);

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}

internal sealed class SavedPoints : IRunObserver
{
    public Task ObserveAsync(RunEvent happening, CancellationToken cancellation) => happening is PointSaved saved
        ? Console.Out.WriteLineAsync($"Point {saved.Point.Index + 1} of {saved.Run.Plan.Points.Count} is saved.")
        : Task.CompletedTask;
}
