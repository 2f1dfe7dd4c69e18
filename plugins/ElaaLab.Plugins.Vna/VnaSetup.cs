using System.Text.RegularExpressions;

namespace ElaaLab.Plugins.Vna;

/// <summary>What a campaign asks of an analyser.</summary>
internal sealed record VnaSetup(VnaOptions Options, SweepSettings Sweep)
{
    public const string ForwardSwitchTerm = "GammaF", ReverseSwitchTerm = "GammaR";

    private const double Margin = 1.5;

    public IReadOnlyList<string> Parameters { get; } =
        Options.SwitchTerms ? [.. Options.SParameters, ForwardSwitchTerm, ReverseSwitchTerm] : Options.SParameters;

    /// <summary>An analyser sweeps once for each port that it drives.</summary>
    public int[] DrivenPorts => PortsOf(Options.SParameters.Select(name => name[^1]));

    /// <summary>The ports that drive or receive.</summary>
    public int[] Ports => PortsOf(Options.SParameters.SelectMany(name => name[1..]));

    /// <summary>
    /// Whether one of the user's own commands has this header. SCPI's short forms, in capitals, also stand for the long ones, and a
    /// suffix 1, a leading SENSe and a trailing STATe or TIME may be left out.
    /// </summary>
    public bool Sets(string header)
    {
        string pattern = Regex.Replace(header, "^SENS1:|:(STAT|TIME)$", "($0)?");
        pattern = Regex.Replace(pattern, "([A-Z]+)(1(?![0-9]))?", node => $"{node.Groups[1]}[A-Z]*{(node.Groups[2].Success ? "1?" : "")}");
        return Options.Setup.SelectMany(WithFullHeaders)
            .Any(command => Regex.IsMatch(command, $@"^{pattern}\s", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant));
    }

    public TimeSpan Duration(double secondsPerSweep, int ports) =>
        TimeSpan.FromSeconds(Math.Min(secondsPerSweep * Sweep.Averages * ports, TimeSpan.FromDays(7).TotalSeconds));

    /// <summary>How long to wait for a sweep. A correction in the analyser drives all its ports, whatever is measured.</summary>
    public TimeSpan Deadline(double secondsPerSweep, int ports = 2) =>
        Options.SweepTimeout ?? Options.Timeout + (Margin * Duration(secondsPerSweep, Math.Max(Math.Max(2, ports), DrivenPorts.Length)));

    /// <summary>Why an axis is not the one that was asked for, or null if it is, but for rounding.</summary>
    public string? Mismatch(IReadOnlyList<double> axis)
    {
        if (axis.Count != Sweep.Points)
        {
            return $"it measures {axis.Count} points, not {Sweep.Points}";
        }

        if (axis.Zip(axis.Skip(1)).Any(pair => !(pair.Second > pair.First)))
        {
            return "its frequencies do not rise from point to point, as when it rounds those of a narrow sweep";
        }

        double tolerance = Math.Max(1, Sweep.Points > 1 ? (Sweep.Stop - Sweep.Start) / (Sweep.Points - 1) / 2 : 1e-6 * Sweep.Start);
        return axis.Zip(Sweep.Frequencies()).All(pair => Math.Abs(pair.First - pair.Second) <= tolerance)
            ? null
            : $"it sweeps from {Quantity.Format(axis[0], "Hz")} to {Quantity.Format(axis[^1], "Hz")}, not evenly "
                + $"from {Quantity.Format(Sweep.Start, "Hz")} to {Quantity.Format(Sweep.Stop, "Hz")}";
    }

    /// <summary>After a semicolon, a header without a leading colon goes on in the subsystem of the one before.</summary>
    private static IEnumerable<string> WithFullHeaders(string line)
    {
        string path = "";
        foreach (string part in line.Split(';', StringSplitOptions.TrimEntries).Where(part => !part.StartsWith('*')))
        {
            string command = part.StartsWith(':') ? part[1..] : path + part;
            path = command[..(command.Split(' ', '\t')[0].LastIndexOf(':') + 1)];
            yield return command;
        }
    }

    private int[] PortsOf(IEnumerable<char> digits) =>
        [.. digits.Union(Options.SwitchTerms ? "12" : "").Select(digit => digit - '0').Order()];
}
