using System.Text.RegularExpressions;

namespace ElaaLab.Plugins.Vna;

/// <summary>What a campaign asks of an analyser.</summary>
internal sealed record VnaSetup(VnaOptions Options, SweepSettings Sweep)
{
    private const double Margin = 1.5;

    public IReadOnlyList<Measurement> Measurements { get; } = Options.Measurements;

    /// <summary>An analyser sweeps once for each port that it drives.</summary>
    public int[] DrivenPorts => [.. Measurements.Select(measurement => measurement.Source).Distinct().Order()];

    /// <summary>The ports that drive or receive.</summary>
    public int[] Ports => [.. Measurements.SelectMany(measurement => measurement.Ports).Distinct().Order()];

    /// <summary>The sweep's segments. An even sweep is one.</summary>
    public IReadOnlyList<SweepSegment> Segments => Sweep.Segments.Count > 0 ? Sweep.Segments : [new(Sweep.Start, Sweep.Stop, Sweep.Points)];

    /// <summary>An axis in pieces of equal length, so that none has a single point unless the whole has.</summary>
    public static IEnumerable<double[]> Pieces(double[] axis, int mostPoints)
    {
        long count = (axis.Length + mostPoints - 1) / mostPoints;
        return Enumerable.Range(0, (int)count)
            .Select(piece => axis[(int)(piece * (long)axis.Length / count)..(int)((piece + 1L) * axis.Length / count)]);
    }

    /// <summary>Why an axis is not that of these segments, or null if it is, but for rounding.</summary>
    public static string? Mismatch(double[] axis, IReadOnlyList<SweepSegment> segments)
    {
        int points = segments.Sum(segment => segment.Points), first = 0;
        if (axis.Length != points)
        {
            return $"it measures {axis.Length} points, not {points}";
        }

        if (axis.Zip(axis.Skip(1)).Any(pair => !(pair.Second > pair.First)))
        {
            return "its frequencies do not rise from point to point, as when it rounds those of a narrow sweep";
        }

        foreach (SweepSegment segment in segments)
        {
            var (start, stop, count) = segment;
            double[] part = axis[first..(first += count)];
            double tolerance = Math.Max(1, count > 1 ? (stop - start) / (count - 1) / 2 : 1e-6 * start);
            if (!part.Zip(segment.Frequencies()).All(pair => Math.Abs(pair.First - pair.Second) <= tolerance))
            {
                return $"it sweeps from {Quantity.Format(part[0], "Hz")} to {Quantity.Format(part[^1], "Hz")}, not evenly "
                    + $"from {Quantity.Format(start, "Hz")} to {Quantity.Format(stop, "Hz")}";
            }
        }

        return null;
    }

    /// <summary>
    /// Whether one of the user's own commands has this header. SCPI's short forms, in capitals, also stand for the long ones, and a
    /// suffix 1, a leading SENSe and a trailing STATe or TIME may be left out.
    /// </summary>
    public bool Sets(string header)
    {
        string pattern = Regex.Replace(header, "^SENS1?:|:(STAT|TIME)$", "($0)?");
        pattern = Regex.Replace(pattern, "([A-Z]+)(1(?![0-9]))?", node => $"{node.Groups[1]}[A-Z]*{(node.Groups[2].Success ? "1?" : "")}");
        return Options.Setup.SelectMany(WithFullHeaders)
            .Any(command => Regex.IsMatch(command, $@"^{pattern}\s", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant));
    }

    public TimeSpan Duration(double secondsPerSweep, int ports) =>
        TimeSpan.FromSeconds(Math.Min(secondsPerSweep * Sweep.Averages * ports, TimeSpan.FromDays(7).TotalSeconds));

    /// <summary>How long to wait for a sweep. A correction in the analyser drives all its ports, whatever is measured.</summary>
    public TimeSpan Deadline(double secondsPerSweep, int ports = 2) =>
        Options.SweepTimeout ?? Options.Timeout + (Margin * Duration(secondsPerSweep, Math.Max(Math.Max(2, ports), DrivenPorts.Length)));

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
}
