using System.Text.RegularExpressions;
using static System.FormattableString;

namespace ElaaLab.Plugins.Vna.Drivers;

/// <summary>What is stored in a NanoVNA, and would change a scan without a word.</summary>
internal sealed partial class NanoVna
{
    /// <summary>The limits of the early and of the latest firmware.</summary>
    private const double ReachedByAll = 1.5e9, ReachedByLatest = 2.7e9;

    /// <summary>The start and stop of the sweep on its screen. The original firmware prints them as signed 32-bit numbers.</summary>
    private static double[]? OwnRange(string[] answer) => NumberRows.Parse(answer, columns: 3) is [var row]
        ? [.. row[..2].Select(hertz => hertz < 0 ? hertz + uint.MaxValue + 1 : hertz).Order()]
        : null;

    /// <summary>The run's first answer to a query.</summary>
    private async Task<string[]> AsFoundAsync(string query, CancellationToken cancellation) =>
        found.TryGetValue(query, out string? first)
            ? first!.Split('\n')
            : (found[query] = string.Join('\n', await AskAsync(query, cancellation))).Split('\n');

    /// <summary>A scan takes any frequency, but the screen's sweep is cut to the firmware's limit, which shows what that is.</summary>
    private async Task RequireReachAsync(string about, double? ownStop, CancellationToken cancellation)
    {
        double limit = OtherMake().IsMatch(about) ? double.PositiveInfinity : ReachedByLatest;
        if (Asked.Stop > ReachedByAll && Asked.Stop > ownStop && await TrySetStopAsync(Math.Min(Asked.Stop, limit)))
        {
            limit = OwnRange(await AskAsync("sweep", cancellation))?[1] is >= ReachedByAll and var reached ? reached : limit;
            await TrySetStopAsync(ownStop.Value);
        }

        if (Math.Round(Asked.Stop) > limit + 1)
        {
            throw Instrument.Failure(
                $"this NanoVNA measures up to {Quantity.Format(limit, "Hz")}, not {Quantity.Format(Asked.Stop, "Hz")}. Change 'sweep'.");
        }

        async Task<bool> TrySetStopAsync(double hertz) => await AskAsync(Invariant($"sweep stop {hertz:F0}"), cancellation) is [];
    }

    /// <summary>
    /// DiSlord's firmware can leave its stored delay and S21 offset out of a scan. In the original, the delay is zeroed until the
    /// end. Its RF is on whether it sweeps or not, so at the end it sweeps again.
    /// </summary>
    private async Task LeaveOutDelayAsync(Action<string> log, CancellationToken cancellation)
    {
        string[] lastWords = ["resume"];
        if (isDiSlord)
        {
            scanMask |= (Setup.Sets("edelay") ? 0 : WithoutDelay) | (Setup.Sets("s21offset") ? 0 : WithoutOffset);
        }
        else if (NumberRows.Parse(await AsFoundAsync("edelay", cancellation), columns: 1) is [[var picoseconds]])
        {
            lastWords = [Invariant($"edelay {picoseconds:0.######}"), .. lastWords];
            await AskAsync("edelay 0", cancellation);
        }

        Note("electrical_delay", Setup.Sets("edelay") ? "on" : "off");
        Note("magnitude_offset", Setup.Sets("s21offset") ? "on" : "off");
        Instrument.BeforeClosing(async token =>
        {
            foreach (string command in lastWords)
            {
                await AskAsync(command, token);
            }
        }, log);
    }

    /// <summary>The shell does not tell a calibration's range, but the screen's sweep is usually that.</summary>
    private async Task RecordCalibrationAsync(double[]? ownRange, CancellationToken cancellation)
    {
        string status = string.Concat(await AskAsync("cal", cancellation));
        bool within = ownRange is [var low, var high] && Asked.Start >= low && Asked.Stop <= high;
        string range = ownRange is null
            ? ""
            : $", which may be that of its screen, {Quantity.Format(ownRange[0], "Hz")} to {Quantity.Format(ownRange[1], "Hz")}";
        Record(
            Dialect.Correction,
            status.EndsWith('?') ? null : status.Contains("cal'ed", StringComparison.Ordinal) ? "ON" : "OFF",
            within && Setup.Sets("cal")
                ? null
                : $"A NanoVNA applies it even outside the range that it was made for{range}. Add 'cal off' to 'setup' to turn it off.");
    }

    /// <summary>Analysers with the same shell, and other hardware that reaches higher.</summary>
    [GeneratedRegex("NanoVNA[-_ ]?F|JNC|SV[0-9]{4}", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OtherMake();
}
