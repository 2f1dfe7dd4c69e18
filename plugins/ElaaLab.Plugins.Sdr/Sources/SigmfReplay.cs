using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using ElaaLab.Plugins.Sdr.Sigmf;
using ElaaLab.Plugins.Sdr.Sounding;

namespace ElaaLab.Plugins.Sdr.Sources;

/// <summary>
/// Captures that an SDR's own software made. The path may name the point, the element and the snapshot. Those that it does not
/// name count through the matching files and their capture segments, in the order of a scan.
/// </summary>
internal sealed partial class SigmfReplay : IIqSource
{
    private readonly SdrOptions options;
    private readonly Pilot pilot;
    private readonly Dictionary<(int Point, int Element, int Snapshot), SigmfSegment> segments = [];

    /// <summary>Finds and checks the capture of every sweep.</summary>
    public SigmfReplay(SdrOptions options, Pilot pilot, Bench bench)
    {
        (this.options, this.pilot) = (options, pilot);
        var sweeps = from point in Enumerable.Range(0, Math.Max(1, bench.Points.Count))
                     from element in Enumerable.Range(0, bench.Array.Count)
                     from snapshot in Enumerable.Range(0, bench.Snapshots)
                     select (Point: point, Element: element, Snapshot: snapshot);
        foreach (var group in sweeps.GroupBy(
            sweep => Fill(options.Replay!, bench.Points.ElementAtOrDefault(sweep.Point) ?? "", sweep.Element, sweep.Snapshot)))
        {
            string pattern = Path.Combine(bench.Folder, group.Key);
            SigmfSegment[] found = [.. Matches(pattern).SelectMany(path => SigmfRecording.Open(path).Segments)];
            if (found.Length != group.Count())
            {
                throw new InputException(
                    $"{pattern}: there are {found.Length} captures, but the campaign needs {group.Count()}, one for each sweep. "
                    + "Check 'replay' and 'snapshots'.");
            }

            foreach (var (sweep, segment) in group.Zip(found))
            {
                segments[sweep] = Checked(segment);
            }
        }
    }

    public string Identity => $"SigMF replay of {options.Replay}";

    public IReadOnlyDictionary<string, string> Settings { get; } = new Dictionary<string, string>();

    public Task<IqCapture> CaptureAsync(SweepRequest request, CancellationToken cancellation)
    {
        SigmfSegment segment = segments[(request.Point, request.Element.Index, request.Snapshot)];
        Complex[] samples = segment.Read(options.Channel - 1, Pilot.MaxSamples);
        Complex[]? reference = options.ReferenceChannel is { } channel ? segment.Read(channel - 1, Pilot.MaxSamples) : null;
        SampleType type = segment.Recording.Type;
        double? fullScale = options.FullScale / type.Scale ?? type.FullScale;
        return Task.FromResult(new IqCapture(segment.Name, samples)
        {
            Reference = reference,
            Detuning = pilot.Centre - segment.Frequency ?? 0,
            Clipped = Clipping.IsIn(samples, fullScale, pilot.FftSize)
                || (reference is not null && Clipping.IsIn(reference, fullScale, pilot.FftSize)),
        });
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    private static string Fill(string template, string point, int element, int snapshot) => Placeholder().Replace(template, match =>
    {
        string digits = match.Groups["format"].Value;
        return match.Groups["name"].Value switch
        {
            "point" => point,
            "element" => (element + 1).ToString(digits, CultureInfo.InvariantCulture),
            _ => (snapshot + 1).ToString(digits, CultureInfo.InvariantCulture),
        };
    });

    /// <summary>The metadata files that match, with numbers in their names in rising order.</summary>
    private static IEnumerable<string> Matches(string pattern)
    {
        string meta = SigmfRecording.Stem(pattern) + SigmfRecording.MetaExtension, folder = Path.GetDirectoryName(Path.GetFullPath(meta))!;
        return meta.AsSpan().IndexOfAny('*', '?') < 0 ? [meta]
            : !Directory.Exists(folder) ? []
            : Directory.EnumerateFiles(folder, Path.GetFileName(meta))
                .OrderBy(path => Digits().Replace(path, run => run.Value.PadLeft(20, '0')), StringComparer.Ordinal);
    }

    [GeneratedRegex(@"\{(?<name>point|element|snapshot)(:(?<format>D[0-9]|0+))?\}")]
    private static partial Regex Placeholder();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    private SigmfSegment Checked(SigmfSegment segment)
    {
        SigmfRecording recording = segment.Recording;
        int channel = Math.Max(options.Channel, options.ReferenceChannel ?? 0);
        static string Hertz(double value) => Quantity.Format(value, "Hz");
        string? problem = (recording.SampleRate, segment.Frequency) switch
        {
            _ when channel > recording.Channels => $"it has no channel {channel}. Check 'channel' and 'reference_channel'",
            ({ } rate, _) when Math.Abs((rate / pilot.SampleRate) - 1) > 1e-6 =>
                $"it was sampled at {Hertz(rate)}, but this sweep's pilot needs {Hertz(pilot.SampleRate)}. Check 'sweep' and 'fft_size'",
            (_, { } tuned) when Math.Abs(tuned - pilot.Centre) > (pilot.FftSize - pilot.Points) * pilot.Spacing / 2 =>
                $"it was tuned to {Hertz(tuned)}, but this sweep's pilot is at {Hertz(pilot.Centre)}. Check 'sweep'",
            _ when segment.Length < 2 * pilot.FftSize =>
                $"it has {segment.Length} samples, fewer than the {2 * pilot.FftSize} of two symbols. Capture it again",
            _ => null,
        };
        return problem is null ? segment : throw new InputException($"{segment.Name}: {problem}.");
    }
}
