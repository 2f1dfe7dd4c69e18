using System.Collections.Concurrent;
using System.Text.RegularExpressions;

namespace ElaaLab.Emulators.Scpi;

/// <summary>
/// A strict SCPI parser with an error queue. What it does not know earns an error and no reply. There is one parser for all
/// clients, as in a real instrument, so each waits while another's command is being carried out.
/// </summary>
internal abstract partial class ScpiDevice : IStreamDevice
{
    private const int QueueLength = 100;

    private readonly CommandTree<Func<ScpiCall, Task<byte[]?>>> commands = new();
    private readonly Queue<ScpiError> errors = new();
    private readonly Lock turns = new();
    private Task lastTurn = Task.CompletedTask;
    private Fault sweepFault, replyFault;
    private long busyUntil;
    private Wire? newest;

    protected ScpiDevice(Lab lab, string identity)
    {
        Lab = lab;
        Query("*IDN?", _ => identity);
        Command("*CLS", _ => errors.Clear());
        Command("*RST", _ => Preset());
        Command("ABORt", _ => busyUntil = 0);
        Query("SYSTem:ERRor[:NEXT]?", _ => Describe(NextError()));
        Handle("*WAI", async call =>
        {
            await FinishAsync(call);
            return null;
        });
        Handle("*OPC?", async call =>
        {
            await FinishAsync(call);
            Strike(Fault.LateCompletion);
            return Encoding.Latin1.GetBytes(Integer(1));
        });
    }

    /// <summary>The commands that it refused, the latest hundred of them.</summary>
    public ConcurrentQueue<string> Refused { get; } = new();

    /// <summary>What follows a block. Most instruments send a line feed, and some nothing.</summary>
    public string BlockTrailer { get; init; } = "\n";

    protected Lab Lab { get; }

    protected bool IsBusy => Environment.TickCount64 < busyUntil;

    /// <summary>Whether the command being carried out came over a raw socket.</summary>
    protected bool OverSocket { get; private set; }

    /// <summary>
    /// Carries out a message from a link that marks ends. It <paramref name="interrupts"/> if the last reply was left unread.
    /// </summary>
    public Task<Reply?> RespondAsync(string message, bool interrupts, CancellationToken cancellation) => InTurnAsync(async () =>
    {
        if (interrupts)
        {
            Refuse(message, new(-410, "Query INTERRUPTED"));
        }

        OverSocket = false;
        return await ExecuteAsync(message, cancellation);
    });

    public virtual Task GreetAsync(Wire wire, CancellationToken cancellation) => Task.CompletedTask;

    public async Task ServeAsync(Wire wire, CancellationToken cancellation)
    {
        newest = wire;
        while (true)
        {
            string message = await wire.ReadLineAsync('\n', cancellation);
            await InTurnAsync(async () =>
            {
                // A socket has no device clear, so a reply that is still owed goes to whoever is connected by then.
                OverSocket = true;
                Reply? reply = await ExecuteAsync(message, cancellation);
                if (reply is not null)
                {
                    await reply.SendAsync(reply.IsLate ? newest : wire, cancellation);
                }

                return reply;
            });
        }
    }

    protected virtual void Preset() => Width = 0;

    protected virtual string Describe(ScpiError? error) => $"{Integer(error?.Code ?? 0)},\"{error?.Message ?? "No error"}\"";

    /// <summary>Whether a header counts in the present mode.</summary>
    protected virtual bool Accepts(string header) => true;

    protected ScpiError? NextError() => errors.TryDequeue(out ScpiError? error) ? error : null;

    protected void Report(ScpiError error)
    {
        if (errors.Count < QueueLength)
        {
            errors.Enqueue(error);
        }
    }

    protected void Handle(string header, Func<ScpiCall, Task<byte[]?>> handler) => commands.Add(header, handler);

    /// <summary>Makes a header unknown, as on a model without that option.</summary>
    protected void Forget(string header) => Command(header, _ => throw new ScpiError(-113, "Undefined header"));

    protected void Command(string header, Action<ScpiCall> handler) => Handle(header, call =>
    {
        handler(call);
        return Task.FromResult<byte[]?>(null);
    });

    protected void Query(string header, Func<ScpiCall, string> handler) => Query(header, call => Encoding.Latin1.GetBytes(handler(call)));

    protected void Query(string header, Func<ScpiCall, byte[]> handler) => Handle(header, call => Task.FromResult<byte[]?>(handler(call)));

    protected void Setting(string header, Func<string> get, Action<ScpiCall> set)
    {
        Command(header, set);
        Query($"{header}?", _ => get());
    }

    protected void Setting(string header, Func<double> get, Action<ScpiCall> set) => Setting(header, () => Real(get()), set);

    /// <summary>Begins an operation that <c>*OPC?</c> waits for, and that may go wrong.</summary>
    protected void BeginSweep(double seconds)
    {
        sweepFault = Lab.Faults.Draw();
        busyUntil = Environment.TickCount64 + (long)Lab.Paced(seconds).TotalMilliseconds;
    }

    /// <summary>Begins an operation that only <c>ABORt</c> ends.</summary>
    protected void WaitForExternalTrigger() => busyUntil = long.MaxValue;

    protected virtual async Task FinishAsync(ScpiCall call)
    {
        while (IsBusy)
        {
            await Task.Delay((int)Math.Clamp(busyUntil - Environment.TickCount64, 1, 1000), call.Cancellation);
        }
    }

    /// <summary>Marks the reply that is being made as a sweep's data, which is what most faults strike.</summary>
    protected T AsData<T>(T reply)
    {
        Strike(Fault.Drop, Fault.LateData, Fault.Cut, Fault.LateCompletion);
        return reply;
    }

    [GeneratedRegex("""(?:'[^']*'|"[^"]*"|[^;\n])+""")]
    private static partial Regex Unit();

    [GeneratedRegex("""(?:'[^']*'|"[^"]*"|\([^)]*\)|[^,])+""")]
    private static partial Regex Argument();

    private void Strike(params Fault[] kinds) =>
        (sweepFault, replyFault) = kinds.Contains(sweepFault) ? (Fault.None, sweepFault) : (sweepFault, replyFault);

    private Task<Reply?> InTurnAsync(Func<Task<Reply?>> work)
    {
        lock (turns)
        {
            Task<Reply?> turn = After(lastTurn);
            lastTurn = turn;
            return turn;
        }

        async Task<Reply?> After(Task earlier)
        {
            await earlier.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return await work();
        }
    }

    private async Task<Reply?> ExecuteAsync(string message, CancellationToken cancellation)
    {
        (byte[]? answer, string path, bool endsInBlock, replyFault) = (null, "", false, Fault.None);
        foreach (string unit in Unit().Matches(message).Select(match => match.Value.Trim()).Where(unit => unit.Length > 0))
        {
            // A header continues from the last one's node, unless it starts at the root.
            string[] parts = unit.Split([' ', '\t'], 2);
            string header = parts[0] switch { [':', .. var rooted] => rooted, ['*', ..] => parts[0], _ => path + parts[0] };
            path = header.StartsWith('*') ? path : header[..(header.LastIndexOf(':') + 1)];
            if (await CallAsync(header, parts.ElementAtOrDefault(1) ?? "", cancellation) is { } part)
            {
                (answer, endsInBlock) = (answer is null ? part : [.. answer, (byte)';', .. part], part is [(byte)'#', ..]);
            }
        }

        return answer is null
            ? null
            : await new Reply([.. answer, .. Encoding.Latin1.GetBytes(endsInBlock ? BlockTrailer : "\n")])
                .SpoiltAsync(replyFault, Lab.Faults.Lateness, cancellation);
    }

    private async Task<byte[]?> CallAsync(string header, string arguments, CancellationToken cancellation)
    {
        try
        {
            var (handler, suffix) = commands.Find(header);
            string[] list = [.. Argument().Matches(arguments).Select(match => match.Value.Trim())];
            return handler is null || !Accepts(header)
                ? throw new ScpiError(-113, "Undefined header")
                : await handler(new(list, suffix, cancellation));
        }
        catch (ScpiError error)
        {
            Refuse($"{header} {arguments}".Trim(), error);
            return null;
        }
    }

    private void Refuse(string command, ScpiError error)
    {
        Refused.Enqueue(command);
        if (Refused.Count > QueueLength)
        {
            Refused.TryDequeue(out _);
        }

        Report(error);
    }
}
