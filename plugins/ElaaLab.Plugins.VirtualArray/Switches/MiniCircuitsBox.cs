namespace ElaaLab.Plugins.VirtualArray.Switches;

/// <summary>A Mini-Circuits box, over Telnet or HTTP. Every command has a reply, even one that only sets.</summary>
internal sealed class MiniCircuitsBox(MiniCircuitsOptions options, Instrument? telnet, HttpClient? web) : IAsyncDisposable
{
    private const int MaxGreetingLines = 20;

    public string Model { get; private set; } = "";

    public string Identity { get; private set; } = "";

    public static async Task<MiniCircuitsBox> OpenAsync(MiniCircuitsOptions options, CancellationToken cancellation)
    {
        MiniCircuitsBox box = options.Web is null
            ? new(options, await Instrument.OpenAsync(options, cancellation), web: null)
            : new(options, telnet: null, WebClient(options.Timeout));
        try
        {
            await box.IdentifyAsync(cancellation);
            return box;
        }
        catch
        {
            await box.DisposeAsync();
            throw;
        }
    }

    public async Task<string> AskAsync(string command, CancellationToken cancellation)
    {
        if (telnet is not null)
        {
            return await telnet.QueryAsync(command, cancellation);
        }

        try
        {
            var address = new Uri($"{options.Web!.GetLeftPart(UriPartial.Authority)}/{command}",
                new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true });
            return (await web!.GetStringAsync(address, cancellation)).Trim();
        }
        catch (Exception error) when (error is HttpRequestException or OperationCanceledException && !cancellation.IsCancellationRequested)
        {
            throw Failure($"no answer to '{command}' ({error.Message.TrimEnd('.')}). Check the address, or raise 'timeout'.");
        }
    }

    /// <summary>Asks what the firmware may not know, and so may not answer; null if it did not.</summary>
    public async Task<string?> TryAskAsync(string command, CancellationToken cancellation)
    {
        if (telnet is null)
        {
            return await AskAsync(command, cancellation);
        }

        await telnet.WriteLineAsync(command, cancellation);
        return await telnet.TryReadLineAsync(options.Timeout, cancellation);
    }

    public DeviceException Failure(string message) => new($"{options.Resource}: {message}") { IsTransient = true };

    public ValueTask DisposeAsync()
    {
        web?.Dispose();
        return telnet?.DisposeAsync() ?? ValueTask.CompletedTask;
    }

    /// <summary>An instrument on the bench is never behind the site's web proxy, and never sends its client elsewhere.</summary>
    private static HttpClient WebClient(TimeSpan timeout) =>
        new(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false })
        {
            Timeout = timeout,
            MaxResponseContentBufferSize = 1 << 16,
        };

    private async Task IdentifyAsync(CancellationToken cancellation)
    {
        telnet?.LineEnd = "\r\n";
        string reply = await AskAsync("MN?", cancellation);
        bool NamesModel() => reply.Contains("MN=", StringComparison.Ordinal);
        for (int skipped = 0; skipped < MaxGreetingLines && telnet is not null && !NamesModel(); skipped++)
        {
            // A greeting comes first. A box that gives its model without the prefix leaves it as the last line.
            if (await telnet.TryReadLineAsync(options.Timeout, cancellation) is not { } next)
            {
                break;
            }

            reply = next;
        }

        Model = Value(reply);
        Identity = $"Mini-Circuits,{Model},{Value(await AskAsync("SN?", cancellation))}";

        static string Value(string reply) => Instrument.Quote(reply[(reply.LastIndexOf('=') + 1)..]).Trim('\'');
    }
}
