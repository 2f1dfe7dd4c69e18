using static System.FormattableString;

namespace ElaaLab.Emulators.Analysers;

internal enum NanoVnaFirmware
{
    /// <summary>Before 0.7.1: a scan prints nothing, and there is no bandwidth to set.</summary>
    Early,

    /// <summary>The bandwidth is in hertz.</summary>
    Original,

    /// <summary>The bandwidth is a divider.</summary>
    DiSlord,
}

/// <summary>The text shell of a NanoVNA, with the original's limits of 101 points and 48 characters.</summary>
/// <remarks>
/// A scan takes any frequencies, where <c>sweep</c> keeps to the firmware's limit. It applies the stored calibration, delay and
/// S21 offset. Only DiSlord's firmware has the offset, and the bits of the scan's mask that leave the three out.
/// </remarks>
internal sealed class NanoVnaShell(Lab lab, NanoVnaFirmware firmware = NanoVnaFirmware.DiSlord) : IStreamDevice
{
    private const int MaxLine = 48, MaxPoints = 101, NoCalibration = 8, NoDelay = 16, NoOffset = 32;

    private double bandwidth = 1000;
    private double[] axis = FrequencyGrid.Even(5e4, 9e8, MaxPoints);
    private Func<string, Complex[]> scene = _ => new Complex[MaxPoints];
    private Fault fault;
    private long ownStop = 900_000_000;

    public long HighestFrequency { get; init; } = 2_700_000_000;

    public bool Calibrated { get; set; }

    public double DelayInPicoseconds { get; set; }

    public double OffsetInDecibels { get; set; }

    public bool IsPaused { get; private set; }

    public async Task ServeAsync(Wire wire, CancellationToken cancellation)
    {
        while (true)
        {
            string typed = await wire.ReadLineAsync('\r', cancellation);
            string line = string.Concat(typed.Where(c => c >= ' ').Take(MaxLine - 1));
            await wire.WriteAsync(line + "\r\n", cancellation);
            fault = Fault.None;
            string[] words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            string output = string.Concat(Run(words).Select(row => row + "\r\n"));
            await Task.Delay(words is ["scan", ..] ? lab.Paced(axis.Length * ((1 / bandwidth) + 1e-3)) : TimeSpan.Zero, cancellation);
            await (await Reply.Text(output + "ch> ").SpoiltAsync(fault, lab.Faults.Lateness, cancellation)).SendAsync(wire, cancellation);
        }
    }

    private static long[]? Integers(string[] words) =>
        words.All(word => word.Length < 12 && word.All(char.IsAsciiDigit))
            ? [.. words.Select(word => long.Parse(word, CultureInfo.InvariantCulture))]
            : null;

    private static string Text(Complex value) => Invariant($"{value.Real:F9} {value.Imaginary:F9}");

    private static double Number(string word) => double.TryParse(word, CultureInfo.InvariantCulture, out double value) ? value : 0;

    private static string[] Do(Action action)
    {
        action();
        return [];
    }

    private IEnumerable<string> Run(string[] words) => words switch
    {
        [] or ["power", "0" or "1" or "2" or "3"] or ["transform", "off"] => [],
        ["pause" or "resume"] => Do(() => IsPaused = words[0] == "pause"),
        ["cal"] => [Calibrated ? "Es Er Et cal'ed " : ""],
        ["cal", "on" or "off"] => Do(() => Calibrated = words[1] == "on"),
        ["edelay"] => [Invariant($"{DelayInPicoseconds:F9}")],
        ["edelay", var value] => Do(() => DelayInPicoseconds = Number(value)),
        ["s21offset", var value] when firmware == NanoVnaFirmware.DiSlord => Do(() => OffsetInDecibels = Number(value)),
        ["sweep"] => [Invariant($"50000 {(firmware == NanoVnaFirmware.DiSlord ? ownStop : (int)ownStop)} {MaxPoints}")],
        ["sweep", "stop", var value] => Do(() => ownStop = Math.Min((long)Number(value), HighestFrequency)),
        ["info"] => ["Board: NanoVNA-H (emulated)", "Platform: STM32F072xB"],
        ["version"] => [firmware switch { NanoVnaFirmware.Early => "0.4.5", NanoVnaFirmware.Original => "0.8.0", _ => "1.2.27" }],
        ["frequencies"] => axis.Select(hertz => Invariant($"{hertz:F0}")),
        ["data", "0" or "1"] => scene(words[1] == "0" ? "S11" : "S21").Select(Text),
        ["bandwidth", .. var arguments] when firmware != NanoVnaFirmware.Early => Bandwidth(Integers(arguments)),
        ["scan", .. var arguments] => Scan(Integers(arguments)),
        _ => [$"{words[0]}?"],
    };

    private string[] Bandwidth(long[]? arguments)
    {
        double? chosen = (firmware, arguments) switch
        {
            (NanoVnaFirmware.DiSlord, []) => bandwidth,
            (NanoVnaFirmware.DiSlord, [< 512 and var divider]) => 4000.0 / (divider + 1),
            (NanoVnaFirmware.Original, [1000 or 300 or 100 or 30 or 10]) => arguments[0],
            _ => null,
        };
        bandwidth = chosen ?? bandwidth;
        return chosen is null ? ["usage: bandwidth {1000|300|100|30|10}"]
            : firmware == NanoVnaFirmware.DiSlord ? [Invariant($"bandwidth {(4000 / bandwidth) - 1:F0} ({Math.Floor(bandwidth)}Hz)")]
            : [];
    }

    private Func<string, Complex[]> Processed(Func<string, Complex[]> raw, long mask) => parameter =>
    {
        Complex[] trace = Calibrated && (mask & NoCalibration) == 0 ? Distortions.Divide(raw(parameter), axis, 0) : raw(parameter);
        trace = Distortions.Delay(trace, axis, (mask & NoDelay) == 0 ? 1e-12 * DelayInPicoseconds : 0);
        return Distortions.Magnitude(trace, axis, (mask & NoOffset) == 0 && parameter == "S21" ? OffsetInDecibels : 0);
    };

    private string[] Scan(long[]? arguments)
    {
        if (arguments is not [var start, var stop, var points, .. var rest] || rest.Length > (firmware == NanoVnaFirmware.Early ? 0 : 1))
        {
            return ["usage: scan {start(Hz)} {stop(Hz)} [points]"];
        }

        if (start == 0 || start > stop || stop > uint.MaxValue || points is < 1 or > MaxPoints)
        {
            return [points is < 1 or > MaxPoints ? $"sweep points exceeds range {MaxPoints}" : "frequency range is invalid"];
        }

        fault = lab.Faults.Draw();
        axis = [.. FrequencyGrid.Even(start, stop, (int)points).Select(hertz => Math.Round(hertz))];
        long mask = rest.FirstOrDefault();
        (scene, IsPaused) = (Processed(lab.Sweep(axis), firmware == NanoVnaFirmware.DiSlord ? mask : 0), true);
        string[][] columns = [[.. Run(["frequencies"])], [.. Run(["data", "0"])], [.. Run(["data", "1"])]];
        return mask == 0
            ? []
            : [.. axis.Select(
                (_, k) => string.Concat(columns.Where((_, bit) => ((mask >> bit) & 1) != 0).Select(column => column[k] + " ")))];
    }
}
