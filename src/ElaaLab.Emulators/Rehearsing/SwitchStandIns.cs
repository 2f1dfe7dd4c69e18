using System.Text.RegularExpressions;
using ElaaLab.Emulators.Switches;
using ElaaLab.Files;

namespace ElaaLab.Emulators.Rehearsing;

/// <summary>Stands in for a campaign's switches, cabled to the array as its lines say.</summary>
internal sealed partial class SwitchStandIns(Lab lab, Rack rack)
{
    public static readonly string[] Kinds = ["scpi-switch", "mini-circuits", "serial-switch"];

    public YamlMap Single(string kind, YamlMap lines)
    {
        var (rewired, port) = Mount(kind, lines, lab.Array.Count);
        Connect([(lab.Array.Count, [port])]);
        return rewired;
    }

    public YamlMap Cascade(YamlMap lines)
    {
        List<(int, Func<int?>[])> levels = [];
        List<YamlValue> rewired = [];
        foreach (YamlMap level in lines.Items("levels").Cast<YamlMap>())
        {
            int ports = level.Get<int>("ports")!.Value;
            string kind = Kinds.First(one => level.Items(one).Count > 0);
            var switches = level.Items(kind).Select(one => Mount(kind, (YamlMap)one, ports)).ToArray();
            levels.Add((ports, [.. switches.Select(one => one.Port)]));
            rewired.Add(level.Set(kind, new YamlList(level.File, level.Line, [.. switches.Select(one => one.Lines)])));
        }

        Connect(levels);
        return lines.Set("levels", new YamlList(lines.File, lines.Line, rewired));
    }

    [GeneratedRegex(@"\{channel(?::(\w*))?\}")]
    private static partial Regex Placeholder();

    private static string? Fill(string? template, string channel) =>
        template is null ? null : Placeholder().Replace(template, match => Format(channel, match.Groups[1].Value));

    public static string Format(string channel, string format) => format switch
    {
        "" => channel,
        "byte" => $"{(char)int.Parse(channel, CultureInfo.InvariantCulture)}",
        _ => int.Parse(channel, CultureInfo.InvariantCulture).ToString(format, CultureInfo.InvariantCulture),
    };

    /// <summary>Follows the signal from the receiver through each level.</summary>
    private void Connect(List<(int Ports, Func<int?>[] Switches)> levels) => lab.Antenna = () =>
    {
        long? branch = 0;
        foreach (var (ports, switches) in levels)
        {
            branch = branch is { } known ? (known * ports) + switches[switches.Length == 1 ? 0 : known]() : null;
        }

        return branch < lab.Array.Count ? lab.Array[(int)branch] : null;
    };

    /// <summary>Serves one switch, and gives the way to tell which of its ports is through.</summary>
    private (YamlMap Lines, Func<int?> Port) Mount(string kind, YamlMap lines, int ports)
    {
        string[] channels = lines.Items("channels") is [_, ..] listed
            ? [.. listed.Select(item => ((YamlScalar)item).Text!.Trim())]
            : [.. Enumerable.Range(lines.Get<int>("first_channel") ?? 1, ports).Select(number => $"{number}")];
        lines = lab.Instant ? lines.Set("settle_time", "0 s") : lines;
        if (kind == "scpi-switch")
        {
            var (matrix, rewired) = rack.Mount(lines, kind, () => new SwitchMatrix(lab));
            return (rewired, matrix.Fit(channels));
        }

        return kind == "mini-circuits"
            ? MiniCircuits(lines, [.. channels.Select(channel => int.Parse(channel, CultureInfo.InvariantCulture))])
            : HomeMade(lines, channels);
    }

    private (YamlMap, Func<int?>) MiniCircuits(YamlMap lines, int[] channels)
    {
        var (frame, rewired) = rack.Mount(lines, "mini-circuits", () => new MiniCircuitsFrame());
        static string Type(int ports) => ports == 2 ? "spdt" : $"sp{ports}t";
        string? stated = lines.Text("type");
        int size = Array.Find([2, 4, 6, 8, 12, 16], ports => stated is null ? ports >= channels.Max() : Names.Same(stated, Type(ports)));
        Func<int> state = frame.Fit(lines.Text("slot") ?? lines.Text("switch") ?? "A", size);
        return (rewired.Set("type", Type(size)), () => Array.IndexOf(channels, state()) is >= 0 and var port ? port : null);
    }

    private (YamlMap, Func<int?>) HomeMade(YamlMap lines, string[] channels)
    {
        var (controller, rewired) = rack.Mount(lines, "serial-switch", () => new HomeMadeController(lines.LineEnd()));
        int? selected = null;
        string? Select(int? port)
        {
            selected = port;
            return port is null ? null : Fill(lines.Text("reply"), channels[port.Value]);
        }

        foreach (var (port, channel) in channels.Index())
        {
            controller.Teach(Fill(lines.Text("select"), channel)!, () => Select(port));
            if (Fill(lines.Text("query"), channel) is { } query)
            {
                controller.Teach(query, () => selected is { } now ? Fill(lines.Text("state") ?? "{channel}", channels[now]) : "NONE");
            }
        }

        if (lines.Text("off") is { } off)
        {
            controller.Teach(off, () => Select(null));
        }

        // With nothing to confirm it, only the settling time keeps a sweep from overtaking the command.
        rewired = lines.Text("reply") is null && lab.Instant ? rewired.Set("settle_time", "20 ms") : rewired;
        return (lab.Instant ? rewired.Set("boot_time", "0 s") : rewired, () => selected);
    }
}
