using System.Net;
using System.Text.RegularExpressions;

namespace ElaaLab.Emulators.Rehearsing;

/// <summary>An emulator that is being served in place of a real instrument.</summary>
internal sealed record StandIn(string Name, object Device, IEndpoint Endpoint);

/// <summary>
/// The emulators of one rehearsal. Of a real resource only the kind of link is used: its host is never bound or contacted.
/// </summary>
internal sealed partial class Rack : IAsyncDisposable
{
    private readonly Dictionary<string, StandIn> byRealResource = [];

    public IEnumerable<StandIn> StandIns => byRealResource.Values;

    public static bool IsSerial(YamlMap lines) => SerialPort().IsMatch(Resource(lines));

    /// <summary>The emulator for a device's lines, made if its resource is new, and those lines pointing at it.</summary>
    public (T Device, YamlMap Lines) Mount<T>(YamlMap lines, string name, Func<T> make, IPAddress? portmapper = null)
        where T : IStreamDevice
    {
        if (!byRealResource.TryGetValue(Resource(lines), out StandIn? standIn))
        {
            T device = make();
            byRealResource[Resource(lines)] = standIn = new(name, device, Serve(device, lines, portmapper));
        }

        return standIn.Device is T same
            ? (same, lines.Without("use_visa", "visa_library").Set("resource", standIn.Endpoint.Resource))
            : throw lines.Error(
                $"{Resource(lines)} is named for two kinds of instrument, but one emulator cannot be both. Give each its own resource.");
    }

    public async ValueTask DisposeAsync() => await Task.WhenAll(StandIns.Select(standIn => standIn.Endpoint.DisposeAsync().AsTask()));

    private static string Resource(YamlMap lines) => lines.Text("resource")?.Trim() ?? "";

    private static string Kind(YamlMap lines) => Resource(lines).ToUpperInvariant();

    /// <summary>GPIB, USB and aliases get VXI-11, which marks the ends of messages as they do.</summary>
    private static IEndpoint Serve(IStreamDevice device, YamlMap lines, IPAddress? portmapper) => (device, Kind(lines)) switch
    {
        _ when IsSerial(lines) => PseudoTerminal.Serve(device),
        (Switches.MiniCircuitsFrame frame, ['H', 'T', 'T', 'P', ..]) => frame.ServeHttp(),
        (ScpiDevice scpi, var resource) when resource.Contains("::HISLIP", StringComparison.Ordinal) => HislipServer.Serve(scpi),
        (ScpiDevice scpi, var resource) when !resource.EndsWith("::SOCKET", StringComparison.Ordinal) => new Vxi11Server(scpi, portmapper),
        _ => TcpServer.Socket(device),
    };

    [GeneratedRegex("^(ASRL|COM[0-9]|/)", RegexOptions.IgnoreCase)]
    private static partial Regex SerialPort();
}
