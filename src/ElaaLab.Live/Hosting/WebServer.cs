using System.Net;
using System.Net.Sockets;
using System.Text;
using ElaaLab.Reports;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace ElaaLab.Live.Hosting;

/// <summary>
/// Kestrel with the guards, the page and the topics. It reads no settings from files or the environment, and leaves signals to
/// the tool.
/// </summary>
internal sealed class WebServer : IAsyncDisposable
{
    public const int MostBodyBytes = 16 * 1024;

    private const int MostConnections = 400;

    /// <summary>How long readers get to take the last events.</summary>
    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(10);

    private readonly WebApplication app;
    private readonly LivePageOptions options;

    private WebServer(LivePageOptions options, int port)
    {
        this.options = options;
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = MostBodyBytes;
            kestrel.Limits.MaxConcurrentConnections = MostConnections;
            kestrel.Listen(options.Address, port);
        });
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, BorrowedLifetime>()
            .Configure<HostOptions>(host => host.ShutdownTimeout = Farewell);
        app = builder.Build();
        app.Use(new RequestGuard(options).InvokeAsync);
        app.UseRouting();
    }

    /// <summary>The address to open in a browser, with the token if there is one.</summary>
    public Uri Url
    {
        get
        {
            var url = new UriBuilder(app.Urls.First()) { Query = options.Token is null ? "" : $"token={options.Token}" };
            url.Host = options.Address.Equals(IPAddress.Any) || options.Address.Equals(IPAddress.IPv6Any) ? Dns.GetHostName() : url.Host;
            return url.Uri;
        }
    }

    /// <summary>
    /// Serves each topic at <c>/api/NAME</c> and in <c>/api/events</c>, and whatever <paramref name="map"/> adds under
    /// <c>/api</c>.
    /// </summary>
    /// <exception cref="InputException">The address or the port cannot be had.</exception>
    public static async Task<WebServer> StartAsync(LivePageOptions options, IReadOnlyList<Topic> topics, Action<IEndpointRouteBuilder> map)
    {
        for (int port = options.Port ?? LivePageOptions.DefaultPort; ; port = 0)
        {
            var server = new WebServer(options, port);
            server.Map(topics, map);
            try
            {
                await server.app.StartAsync();
                return server;
            }
            catch (Exception error) when (error is IOException or SocketException)
            {
                await server.app.DisposeAsync();
                if (options.Port is not null || port == 0 || error.InnerException is not AddressInUseException)
                {
                    throw new InputException(
                        $"Cannot listen on {new IPEndPoint(options.Address, port)}: {error.GetBaseException().Message}. "
                            + "Choose another --port or --address.",
                        error);
                }
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
    }

    private static byte[] PageFile(string name)
    {
        using var file = new BinaryReader(typeof(WebServer).Assembly.GetManifestResourceStream(name)!);
        return file.ReadBytes((int)file.BaseStream.Length);
    }

    private void Map(IReadOnlyList<Topic> topics, Action<IEndpointRouteBuilder> map)
    {
        app.Get("/", _ => Results.Bytes(PageFile("index.html"), "text/html; charset=utf-8"));
        app.Get("/live.css", _ => Results.Text(Report.StyleSheet + Encoding.UTF8.GetString(PageFile("live.css")), "text/css"));
        foreach (string script in typeof(WebServer).Assembly.GetManifestResourceNames()
            .Where(name => name.EndsWith(".js", StringComparison.Ordinal)))
        {
            app.Get(script, _ => Results.Bytes(PageFile(script), "text/javascript; charset=utf-8"));
        }

        RouteGroupBuilder api = app.MapGroup("/api");
        api.MapGet("events", new EventStreams(topics, app.Lifetime.ApplicationStopping).SendAsync);
        foreach (Topic topic in topics)
        {
            api.MapGet(topic.Name, async context => await Results.Bytes(await topic.ReadAsync(), "application/json").ExecuteAsync(context));
        }

        map(api);
    }

    private sealed class BorrowedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
