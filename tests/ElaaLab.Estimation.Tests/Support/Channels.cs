using System.Numerics;
using ElaaLab.Recordings;

namespace ElaaLab.Estimation.Tests.Support;

internal static class Channels
{
    /// <summary>Changes every sample in place, given its snapshot, element, tone and value.</summary>
    public static ChannelData Changed(this ChannelData channel, Func<int, int, int, Complex, Complex> change)
    {
        for (int i = 0; i < channel.Samples.Length; i++)
        {
            (int sweep, int tone) = Math.DivRem(i, channel.Frequencies.Count);
            (int snapshot, int element) = Math.DivRem(sweep, channel.Geometry.Count);
            channel.Samples[i] = change(snapshot, element, tone, channel.Samples[i]);
        }

        return channel;
    }

    /// <summary>
    /// Adds echoes of random phase at each element, 3 cm apart from an onset on, whose power decays. Lengths are in metres.
    /// </summary>
    public static ChannelData WithDiffuse(this ChannelData channel, double power, double onset, double decay, int seed = 1)
    {
        var random = new Random(seed);
        double[] lengths = [.. Enumerable.Range(0, (int)(7 * decay / 0.03)).Select(i => (i + 0.5) * 0.03)];
        Complex[][] echoes = [.. lengths.Select(length => channel.Frequencies.Select(f => Complex.FromPolarCoordinates(
            Math.Sqrt(power * 0.03 / decay * Math.Exp(-length / decay)),
            -2 * Math.PI * f * (onset + length) / Physics.SpeedOfLight)).ToArray())];
        var field = new Complex[channel.Geometry.Count, channel.Frequencies.Count];
        for (int n = 0; n < channel.Geometry.Count; n++)
        {
            foreach (Complex[] echo in echoes)
            {
                Complex weight = Scene.Gaussian(random);
                for (int k = 0; k < echo.Length; k++)
                {
                    field[n, k] += weight * echo[k];
                }
            }
        }

        return channel.Changed((_, n, k, value) => value + field[n, k]);
    }

    /// <summary>A public recording. The test is skipped without it.</summary>
    public static ChannelData Measured(string name)
    {
        using var recording = Recording.Open(Repository.Shared($"data/{name}"));
        return recording.ReadChannel();
    }

    public static ChannelEstimate Estimated(this ChannelData channel, EstimatorOptions options) =>
        new JointEstimator().Estimate(channel, options with { Threads = 1 });

    public static PathEstimate User(this ChannelEstimate estimate) => estimate.Paths.Single(path => path.LineOfSight);

    public static ChannelEstimate Estimated(this ChannelData channel, int? paths = null) =>
        new JointEstimator().Estimate(channel, new() { Paths = paths, Threads = 1 });

    public static int[] BlockedElements(this PathEstimate path) =>
        [.. Enumerable.Range(1, path.Visibility.Count).Where(number => path.Visibility[number - 1] < 0.5)];

    public static void AssertWarns(this ChannelEstimate estimate, string words) =>
        Assert.Contains(estimate.Warnings, warning => warning.Contains(words, StringComparison.Ordinal));
}
