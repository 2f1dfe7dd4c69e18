using System.Net;
using ElaaLab.Emulators.Analysers;
using ElaaLab.Files;

namespace ElaaLab.Emulators.Rehearsing;

/// <summary>Stands in for a campaign's receiver.</summary>
internal sealed class ReceiverStandIns(Lab lab, Rack rack, RehearsalOptions options, string folder)
{
    /// <summary>The pilot's name in the rehearsal's folder.</summary>
    public const string Pilot = "pilot";

    public YamlMap Vna(YamlMap lines)
    {
        string resource = lines.Text("resource")!;
        ReceiverModel model = options.Model ?? Plain(lines.Text("dialect")) switch
        {
            "ROHDESCHWARZ" => ReceiverModel.Znb,
            "COPPERMOUNTAIN" => ReceiverModel.Cmt,
            { } same => Enum.Parse<ReceiverModel>(same, ignoreCase: true),
            _ when Rack.IsSerial(lines) => ReceiverModel.Nanovna,
            _ when resource.Contains("::19542::", StringComparison.Ordinal) => ReceiverModel.Librevna,
            _ when resource.Contains("::5001::", StringComparison.Ordinal) => ReceiverModel.Anritsu,
            _ => ReceiverModel.Pna,
        };

        // The small analysers have one kind of link each. The others are recognised from *IDN?, unless they are on a serial port.
        lines = model switch
        {
            ReceiverModel.Nanovna => lines.Set("resource", "ASRL-receiver").Set("dialect", "nanovna"),
            ReceiverModel.Litevna or ReceiverModel.NanovnaV2 => lines.Set("resource", "ASRL-receiver").Set("dialect", "litevna"),
            ReceiverModel.Librevna => lines.Set("resource", "receiver::SOCKET").Without("dialect"),
            _ => (Rack.IsSerial(lines) ? lines.Set("resource", "receiver::SOCKET") : lines).Without("dialect"),
        };
        int ports = ConnectAntennas(lines);
        return Mount(lines, model, () => model switch
        {
            ReceiverModel.Pna => new Pna(lab) { Ports = ports },
            ReceiverModel.Ena => new Ena(lab) { Ports = ports },
            ReceiverModel.Znb => new Znb(lab) { Ports = ports },
            ReceiverModel.Cmt => new CopperMountain(lab) { Ports = ports },
            ReceiverModel.Anritsu => new Anritsu(lab) { Ports = ports },
            ReceiverModel.Fieldfox => new FieldFox(lab),
            ReceiverModel.Librevna => new LibreVnaGui(lab),
            ReceiverModel.Nanovna => new NanoVnaShell(lab),
            ReceiverModel.NanovnaV2 => new NanoVnaV2(lab, NanoVnaV2Model.Plus4),
            ReceiverModel.Litevna => new NanoVnaV2(lab, NanoVnaV2Model.LiteVna),
            _ => throw lines.Error(
                "The receiver is a network analyser. "
                + "Choose pna, ena, fieldfox, znb, cmt, anritsu, librevna, nanovna, nanovna-v2 or litevna as --model."),
        });
    }

    public YamlMap Analyser(YamlMap lines)
    {
        ReceiverModel model = options.Model ?? (Plain(lines.Text("dialect")) == "KEYSIGHT" ? ReceiverModel.Xseries : ReceiverModel.Fsw);
        return Mount(lines.Without("dialect").Set("save_pilot", Pilot), model, () => model switch
        {
            ReceiverModel.Fsw => new Fsw(lab, Generator(lines)),
            ReceiverModel.Xseries => new XSeries(lab, Generator(lines)),
            _ => throw lines.Error("The receiver is an IQ analyser. Choose fsw or xseries as --model."),
        });
    }

    public Generator Generator(YamlMap lines) => new(lab, Path.Join(folder, Pilot), lines.Get<bool>("shared_clock") ?? false);

    private static string? Plain(string? name) => name is null ? null : string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    /// <summary>Puts an antenna on each channel's trace, and gives the number of ports that the campaign's traces need.</summary>
    private int ConnectAntennas(YamlMap lines)
    {
        string[] Listed(string key) => [.. lines.Items(key).Select(item => ((YamlScalar)item).Text!)];
        string[] channels = Listed("channels"), all = [.. channels, .. Listed("parameter"), .. Listed("parameters")];

        // A two-port's own parameters keep their meaning, so that S11 stays a reflection.
        lab.AntennaTraces = channels is []
            ? [.. all.Take(1).Select(TraceNames.FromCampaign).Except(SimulatedBench.Parameters)]
            : [.. channels.Select(TraceNames.FromCampaign)];
        return all.SelectMany(TraceNames.PortsIn).Append(2).Max();
    }

    /// <summary>An emulator knows only the commands that matter to a measurement, so the user's own are left out.</summary>
    private YamlMap Mount(YamlMap lines, ReceiverModel model, Func<IStreamDevice> make) =>
        rack.Mount(lines.Without("setup", "read_back"), Names.Key($"{model}"), make, options.Portmapper ? IPAddress.Loopback : null).Lines;
}
