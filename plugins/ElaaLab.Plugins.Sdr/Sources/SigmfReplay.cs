using System.Globalization;
using System.Text.RegularExpressions;
using ElaaLab.Plugins.Sdr.Sigmf;

namespace ElaaLab.Plugins.Sdr.Sources;

/// <summary>
/// Captures that an SDR's own software made. The path may name the point, the element, the snapshot and the channel. The sweeps
/// that it does not name count through the matching files and their capture segments, in the order of a scan.
/// </summary>
internal sealed partial class SigmfReplay : IIqSource
{
    private readonly SdrOptions options;
    private readonly Pilot pilot;
    private readonly List<string> warnings = [];

    /// <summary>For each sweep the element's channel, and then the reference's if there is one.</summary>
    private readonly Dictionary<(int Point, int Element, int Snapshot), SigmfCapture[]> captures = [];

    /// <summary>Finds and checks the capture of every sweep.</summary>
    public SigmfReplay(SdrOptions options, Pilot pilot, Bench bench)
    {
        (this.options, this.pilot) = (options, pilot);
        string template = options.Replay!;
        int[] channels = options.ReferenceChannel is { } reference ? [options.Channel, reference] : [options.Channel];
        bool namesChannel = Fill(template, "", 0, 0, channel: 1) != Fill(template, "", 0, 0, channel: 2);
        var sweeps = from point in Enumerable.Range(0, Math.Max(1, bench.Points.Count))
                     from element in Enumerable.Range(0, bench.Array.Count)
                     from snapshot in Enumerable.Range(0, bench.Snapshots)
                     select (Point: point, Element: element, Snapshot: snapshot);
        string PathOf((int Point, int Element, int Snapshot) sweep, int channel) => Path.Combine(
            bench.Folder, Fill(template, bench.Points.ElementAtOrDefault(sweep.Point) ?? "", sweep.Element, sweep.Snapshot, channel));
        foreach (var group in sweeps.GroupBy(sweep => PathOf(sweep, options.Channel)))
        {
            SigmfRecording[][] files = [.. SigmfFiles.Open(group.Key)];
            SigmfCapture[][] found = [.. channels.Select(channel => Find(
                PathOf(group.First(), channel),
                [.. (channel == options.Channel || !namesChannel ? files : SigmfFiles.Open(PathOf(group.First(), channel)))
                    .Select(streams => Select(streams, namesChannel ? 1 : channel))],
                group.Count()))];
            foreach (var (i, sweep) in group.Index())
            {
                captures[sweep] = Checked([.. found.Select(channel => channel[i])]);
            }
        }
    }

    public string Identity => $"SigMF replay of {options.Replay}";

    public IReadOnlyDictionary<string, string> Settings { get; } = new Dictionary<string, string>();

    public IReadOnlyList<string> Warnings => warnings;

    public Task<IqCapture> CaptureAsync(SweepRequest request, CancellationToken cancellation)
    {
        SigmfCapture[] channels = captures[(request.Point, request.Element.Index, request.Snapshot)];
        Complex[][] samples = [.. channels.Select(channel => channel.Read(Origin(channel, channels)))];
        return Task.FromResult(new IqCapture(channels[0].Name, samples[0])
        {
            Reference = samples.ElementAtOrDefault(1),
            Stretches = Common(channels),
            Interleaved = channels is [var one, var other] && one.Recording == other.Recording,
            Detuning = pilot.Centre - channels[0].First.Frequency ?? 0,
            Clipped = channels.Select(channel => channel.Recording.Type).Zip(samples).Any(
                pair => Clipping.IsIn(pair.Second, options.FullScale / pair.First.Scale ?? pair.First.FullScale, pilot.FftSize)),
        });
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    private static string Fill(string template, string point, int element, int snapshot, int channel) =>
        Placeholder().Replace(template, match => match.Groups["name"].Value == "point" ? point : (match.Groups["name"].Value switch
        {
            "element" => element + 1,
            "snapshot" => snapshot + 1,
            "channel" => channel,
            _ => channel - 1,
        }).ToString(match.Groups["format"].Value, CultureInfo.InvariantCulture));

    /// <summary>The channels of a collection count through its recordings.</summary>
    private static (SigmfRecording Recording, int Channel) Select(SigmfRecording[] streams, int channel) =>
        streams.SelectMany(stream => Enumerable.Range(0, stream.Channels).Select(inner => (stream, inner)))
            .ElementAtOrDefault(channel - 1) is (not null, _) found
            ? found
            : throw new InputException(
                $"{streams[0].Name}: it has no channel {channel}. Check 'channel' and 'reference_channel'. "
                + "For a file for each channel, give 'replay' their .sigmf-collection, or a path with {channel}.");

    /// <summary>Files that state the receiver's count are aligned by it, and others by their first samples.</summary>
    private static decimal Origin(SigmfCapture channel, SigmfCapture[] all) =>
        all.All(one => one.First.StatesIndex) ? all.Min(one => one.First.Index) : channel.First.Index;

    private static List<Stretch> Common(SigmfCapture[] channels) => channels
        .Select(channel => channel.Stretches(Origin(channel, channels)))
        .Aggregate((ours, theirs) => [.. ours.SelectMany(one => theirs.Select(one.Within)).Where(both => both.Length > 0)]);

    [GeneratedRegex(@"\{(?<name>point|element|snapshot|channel(-1)?)(:(?<format>D[0-9]|0+))?\}")]
    private static partial Regex Placeholder();

    /// <summary>
    /// A jump in core:global_index is a loss within one capture. Only if that leaves too few, and every capture is then whole, is
    /// it the pause between two.
    /// </summary>
    private SigmfCapture[] Find(string pattern, (SigmfRecording Recording, int Channel)[] files, int needed)
    {
        SigmfCapture[] Grouped(Func<long, SigmfSegment, bool> goesOn) =>
            [.. files.SelectMany(file => SigmfCapture.In(file.Recording, file.Channel, goesOn))];
        SigmfCapture[] found = Grouped((_, next) => next.Lost > 0);
        if ((found.Length > needed ? Grouped((_, _) => true) : found) is var joined && joined.Length == needed)
        {
            return joined;
        }

        long[] lengths = [.. files.SelectMany(file => file.Recording.Segments).Select(segment => segment.Length)];
        long whole = lengths.Length > 2 && lengths.Distinct().Count() == 1 ? lengths[0] : pilot.Length, usual = lengths.Append(whole).Max();
        SigmfCapture[] paused = Grouped((length, next) => next.Lost > 0 && length + next.Length <= usual);
        if (paused.Length == needed && paused.All(capture => capture.Span >= whole)
            && paused.CountBy(capture => capture.Recording).DistinctBy(file => file.Value).Count() == 1)
        {
            if (warnings is [])
            {
                warnings.Add(
                    $"{pattern}: core:global_index jumps between whole captures, and each is taken for a sweep of its own. "
                    + "If the recorder dropped samples there instead, a sweep is missing.");
            }

            return paused;
        }

        SigmfCapture? gap = Array.Find(found, capture => capture.Segments.Count > 1);
        throw new InputException(
            $"{pattern}: there are {found.Length} captures, but the campaign needs {needed}, one for each sweep. "
            + (gap is null ? "" : $"A gap in core:global_index, as in {gap.Name}, means dropped samples and starts no new capture. ")
            + "Check 'replay' and 'snapshots'.");
    }

    private SigmfCapture[] Checked(SigmfCapture[] channels)
    {
        static string Hertz(double value) => Quantity.Format(value, "Hz");
        int longest = Common(channels).Select(stretch => stretch.Length).DefaultIfEmpty().Max();
        foreach (SigmfCapture capture in channels.OrderBy(channel => channel.Length))
        {
            string? problem = (capture.Recording.SampleRate, capture.First.Frequency) switch
            {
                ({ } rate, _) when Math.Abs((rate / pilot.SampleRate) - 1) > 1e-6 =>
                    $"it was sampled at {Hertz(rate)}, but this sweep's pilot needs {Hertz(pilot.SampleRate)}. "
                    + "Check 'sweep' and 'fft_size'",
                (_, { } tuned) when Math.Abs(tuned - pilot.Centre) > (pilot.FftSize - pilot.Points) * pilot.Spacing / 2 =>
                    $"it was tuned to {Hertz(tuned)}, but this sweep's pilot is at {Hertz(pilot.Centre)}. Check 'sweep'",
                (_, { } tuned) when Math.Abs(tuned - channels[0].First.Frequency ?? 0) > 1e-3 * pilot.Spacing =>
                    $"it was not tuned as {channels[0].Name} was. Capture both channels at one frequency",
                _ when longest < 2 * pilot.FftSize =>
                    $"it has {longest} samples in a row{(channels.Length > 1 ? " on both channels" : "")}, "
                    + $"fewer than the {2 * pilot.FftSize} of two symbols. Capture it again",
                _ => null,
            };
            if (problem is not null)
            {
                throw new InputException($"{capture.Name}: {problem}.");
            }
        }

        return channels;
    }
}
