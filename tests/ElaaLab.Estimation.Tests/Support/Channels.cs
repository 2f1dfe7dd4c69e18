using System.Numerics;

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

    public static ChannelEstimate Estimated(this ChannelData channel, int? paths = null) =>
        new JointEstimator().Estimate(channel, new() { Paths = paths, Threads = 1 });

    public static int[] BlockedElements(this PathEstimate path) =>
        [.. Enumerable.Range(1, path.Visibility.Count).Where(number => path.Visibility[number - 1] < 0.5)];

    public static void AssertWarns(this ChannelEstimate estimate, string words) =>
        Assert.Contains(estimate.Warnings, warning => warning.Contains(words, StringComparison.Ordinal));
}
