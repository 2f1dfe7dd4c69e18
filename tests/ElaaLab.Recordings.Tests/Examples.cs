using ElaaLab.Plugins;

namespace ElaaLab.Recordings.Tests;

/// <summary>Small channels whose every sample says where it belongs.</summary>
internal static class Examples
{
    private static readonly DateTimeOffset Start = new DateTimeOffset(2026, 3, 1, 12, 0, 0, TimeSpan.Zero).AddTicks(1234567);

    /// <summary>Exact in 16-bit integers too, so every layout must give it back to the last bit.</summary>
    public static Complex Sample(int snapshot, int element, int frequency) => new((100 * snapshot) + element + 1, -frequency - 1);

    public static SweepSource Sweeps(double scale = 1) => (snapshot, element, sweep) =>
    {
        for (int k = 0; k < sweep.Length; k++)
        {
            sweep[k] = scale * Sample(snapshot, element, k);
        }
    };

    public static RecordingContent Plain(int snapshots = 2, int elements = 5, int points = 7) =>
        new(new(ArrayGeometry.Line(elements, 0.005), FrequencyGrid.Even(26e9, 29e9, points), snapshots), Sweeps());

    /// <summary>A recording with every part that version 1 of the format has.</summary>
    public static RecordingContent Full() => Plain() with
    {
        Header = Plain().Header with
        {
            Name = "Büro 3/4",
            AbsoluteDelays = true,
            Parameters = ["S21", "b2/a1"],
            Devices = new Dictionary<string, DeviceInfo>
            {
                ["receiver"] = new("Maker,Model,1")
                {
                    Settings = new Dictionary<string, string> { ["power_dbm"] = "-5", ["a/µ"] = "" },
                    Warnings = ["Cold."],
                },
                ["selector"] = new(""),
            },
            Provenance = new Dictionary<string, string> { ["campaign"] = "name: 廊下\nsnapshots: 2\n", ["software"] = "ElaaLab 1.0.0" },
            Warnings = ["Element 3 is weak.", ""],
            Events = ["Sweep 4 was repeated."],
            Truth =
            [
                new(new(3, 1, 0), 3.2, new(0.5, -0.25), true, [true, true, false, false, true]),
                new(new(2, -2, 1), 6.5, new(0, 0.125), false, [false, true, true, true, true]),
            ],
        },
        Raw = [Sweeps(2), Sweeps(3)],
        Stamp = (snapshot, element) =>
            (snapshot, element) == (1, 4) ? null : new SweepStamp(Start.AddSeconds((5 * snapshot) + element), (5 * snapshot) + element),
        ReferenceCount = 2,
        Reference = visit => new(2, new(Start.AddMinutes(visit), 5 * visit), [.. Enumerable.Range(0, 7).Select(k => Sample(9, visit, k))]),
        CalibrationFile = [1, 2, 3, 0, 255],
    };

    public static void AssertSameChannel(ChannelData expected, ChannelData actual, double tolerance = 0)
    {
        Assert.Equal(expected.Frequencies, actual.Frequencies);
        Assert.Equal(expected.Snapshots, actual.Snapshots);
        Assert.Equal(expected.Geometry.Positions, actual.Geometry.Positions, (a, b) => a.DistanceTo(b) < 1e-9);
        Assert.Equal(
            expected.Samples.ToArray(), actual.Samples.ToArray(), (a, b) => a.Equals(b) || (a - b).Magnitude <= tolerance * a.Magnitude);
    }

    public static ChannelData Read(string path)
    {
        using var recording = Recording.Open(path);
        return recording.ReadChannel();
    }
}
