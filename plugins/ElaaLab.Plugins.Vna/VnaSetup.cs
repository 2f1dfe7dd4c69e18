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

    /// <summary>Whether one of the user's own commands has this header.</summary>
    public bool Sets(string header) =>
        Options.Setup.Any(command => command.TrimStart(' ', ':').StartsWith($"{header} ", StringComparison.OrdinalIgnoreCase));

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

    private int[] PortsOf(IEnumerable<char> digits) =>
        [.. digits.Union(Options.SwitchTerms ? "12" : "").Select(digit => digit - '0').Order()];
}
