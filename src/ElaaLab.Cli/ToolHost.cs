using System.Globalization;
using ElaaLab.Analysis;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Filters;

namespace ElaaLab.Cli;

/// <summary>The host of every command that needs plugins. Disposal stops it.</summary>
internal sealed class ToolHost(IHost host) : IAsyncDisposable
{
    public CampaignRunner Runner => Get<CampaignRunner>();

    /// <summary>Starts a host with the built-in plugins and the analysis, and warns of each plugin that had to be skipped.</summary>
    public static async Task<ToolHost> StartAsync(IEnumerable<string>? pluginFolders, Action<ElaaLabBuilder>? addMore = null)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, CommandLifetime>()
            .AddSerilog(log => log.Filter.ByIncludingOnly(Matching.FromSource<CampaignQueue>()).WriteTo.Sink(new TerminalSink()));
        ElaaLabBuilder lab = builder.Services.AddElaaLab().AddBuiltInPlugins().AddAnalysis();
        pluginFolders?.ToList().ForEach(folder => lab.AddPlugins(folder));
        addMore?.Invoke(lab);

        IHost host = builder.Build();
        try
        {
            Messages.Warn(host.Services.GetRequiredService<PluginCatalog>().Problems);
            await host.StartAsync(CancellationToken.None);
            return new(host);
        }
        catch
        {
            host.Dispose();
            throw;
        }
    }

    public T Get<T>()
        where T : notnull => host.Services.GetRequiredService<T>();

    public async ValueTask DisposeAsync()
    {
        await host.StopAsync(CancellationToken.None);
        host.Dispose();
    }

    /// <summary>Leaves signals to <see cref="Interruption"/>.</summary>
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }

    /// <summary>Prints how each job of the queue goes. All else is in its run's log.</summary>
    private sealed class TerminalSink : ILogEventSink
    {
        private readonly Serilog.Formatting.Display.MessageTemplateTextFormatter plain = new("{Message:l}", CultureInfo.InvariantCulture);

        public void Emit(LogEvent logEvent)
        {
            using var line = new StringWriter();
            plain.Format(logEvent, line);
            Console.Error.WriteLine(Messages.Plain(line.ToString()));
        }
    }
}
