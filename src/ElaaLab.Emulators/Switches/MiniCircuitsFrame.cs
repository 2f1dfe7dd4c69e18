using System.Collections.Concurrent;

namespace ElaaLab.Emulators.Switches;

/// <summary>A Mini-Circuits box or modular frame. It greets a Telnet client, serves one at a time, and answers every command.</summary>
/// <param name="oldFirmware">Whether it is from before C8, when an SP4T was set only through <c>SETP</c>.</param>
/// <param name="solidState">Whether it is a solid-state model, which takes a letter only if it has several switches.</param>
internal sealed class MiniCircuitsFrame(bool oldFirmware = false, bool solidState = false) : IStreamDevice
{
    private readonly ConcurrentDictionary<string, (int Ports, int State)> switches = new();
    private Wire? client;

    private bool IsModular => switches.Keys.Any(name => char.IsDigit(name[0]));

    /// <summary>Fits a switch under a letter or in a slot, and gives the way to tell its port; 0 is open.</summary>
    public Func<int> Fit(string name, int ports)
    {
        string key = name.ToUpperInvariant();
        switches[key] = (ports, ports == 2 ? 1 : 0);
        return () => switches[key].State;
    }

    public TcpServer ServeHttp() => new("http://{0}:{1}", async (wire, cancellation) =>
    {
        string[] request = (await wire.ReadLineAsync('\n', cancellation)).Split(' ');
        while (await wire.ReadLineAsync('\n', cancellation) is not ("\r" or ""))
        {
        }

        string body = request is ["GET", ['/', .. var command], _] ? Answer(command) : "0";
        await wire.WriteAsync($"HTTP/1.0 200 OK\r\nContent-Length: {body.Length}\r\nConnection: close\r\n\r\n{body}", cancellation);
    });

    public Task GreetAsync(Wire wire, CancellationToken cancellation)
    {
        Interlocked.Exchange(ref client, wire)?.Drop();
        return wire.WriteAsync("\n", cancellation);
    }

    public async Task ServeAsync(Wire wire, CancellationToken cancellation)
    {
        while (true)
        {
            string line = await wire.ReadLineAsync('\n', cancellation);
            await wire.WriteAsync($"{Answer(line.Trim())}\r\n\r\n", cancellation);
        }
    }

    private static int Number(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : -1;

    private string TypeName(int ports) => ports == 2 && !solidState ? "SPDT" : $"SP{ports}T";

    private string Answer(string command) => command.ToUpperInvariant().Split(':', '=') switch
    {
        ["MN?"] when IsModular => "MN=ZTM-999",
        ["MN?"] => $"MN={(solidState ? "RCS" : "RC")}-{switches.Count}{TypeName(switches.Values.First().Ports)}-A18",
        ["SN?"] => "SN=EMULATED",
        ["", var type, "STATE", var state] when solidState && switches.Count == 1 => Set("A", type, Number(state)),
        ["", var type, "STATE?"] when solidState && switches.Count == 1 => Get("A", type),
        [not "", ..] when solidState => "0",
        ["SWPORT?"] when !IsModular => $"{switches.Sum(one => Bits(one.Key[0] - 'A', one.Value.Ports, one.Value.State))}",
        [['S', 'E', 'T', 'P'], var bits] => SetAll(Number(bits)),
        [['S', 'E', 'T', var letter], var state] => Set($"{letter}", "SPDT", Number(state) + 1),
        [[.. var type, var letter], "STATE", var state] when !oldFirmware => Set($"{letter}", type, Number(state)),
        [[.. var type, var letter], "STATE?"] when !oldFirmware => Get($"{letter}", type),
        _ when !IsModular && !(solidState && switches.Count > 1) => "-99 Unrecognized Command",
        ["", var type, var slot, "STATE", var state] => Set(slot, type, Number(state)),
        ["", var type, var slot, "STATE?"] => Get(slot, type),
        _ => "-99 Unrecognized Command",
    };

    private static int Bits(int place, int ports, int state) =>
        ports == 2 ? (state - 1) << place : state == 0 ? 0 : 1 << ((4 * place) + state - 1);

    private string Get(string name, string type) =>
        switches.TryGetValue(name, out var one) && TypeName(one.Ports) == type ? $"{one.State}" : "-99 Unrecognized Command";

    private string Set(string name, string type, int state) =>
        switches.TryGetValue(name, out var one) && TypeName(one.Ports) == type && state >= (one.Ports == 2 ? 1 : 0) && state <= one.Ports
        && switches.TryUpdate(name, (one.Ports, state), one) ? "1" : "0";

    private string SetAll(int bits) => switches.Keys.ToArray().All(name =>
        Set(name, "SP4T", Array.IndexOf([0, 1, 2, 4, 8], (bits >> (4 * (name[0] - 'A'))) & 0xF)) == "1") ? "1" : "0";
}
