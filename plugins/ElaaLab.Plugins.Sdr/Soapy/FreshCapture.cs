using System.Diagnostics;

namespace ElaaLab.Plugins.Sdr.Soapy;

/// <summary>
/// Gathers one unbroken capture from a running stream, of samples taken after it was asked for. Those that wait in the driver's
/// buffers may be from before the selector moved, and are passed over.
/// </summary>
/// <param name="channels">The channels of the stream.</param>
/// <param name="pilot">Gives the length and the rate.</param>
/// <param name="mtu">The samples in one of the driver's transfers.</param>
/// <param name="time">The radio's time after the request, in nanoseconds, if it has one.</param>
/// <param name="mostBuffered">An upper bound on the samples that were taken before the request and are not yet read.</param>
internal sealed class FreshCapture(int channels, Pilot pilot, int mtu, long? time, double mostBuffered)
{
    /// <summary>A Pluto has no time stamps, and holds five transfers. A LimeSDR's time lags by those that are under way.</summary>
    private const int LeastTransfersPassed = 8;

    public static readonly TimeSpan LeastWait = TimeSpan.FromMilliseconds(20);

    private readonly double round = Math.Max(LeastTransfersPassed * mtu, LeastWait.TotalSeconds * pilot.SampleRate);
    private readonly Stopwatch sinceRound = Stopwatch.StartNew();
    private long passed, passedInRound;
    private bool caughtUp;
    private int filled;

    public Complex[][] Samples { get; } = [.. Enumerable.Range(0, channels).Select(_ => new Complex[pilot.Length])];

    /// <summary>How often it was begun again.</summary>
    public int Repeats { get; private set; }

    /// <summary>Whether received samples were lost between the last capture and this one.</summary>
    public bool FollowsLoss { get; set; }

    /// <summary>Begins again, after samples were lost.</summary>
    public void Break() => (Repeats, filled) = (Repeats + (filled > 0 ? 1 : 0), 0);

    /// <summary>Takes what a read gave. True once the capture is whole.</summary>
    public bool Add(float[][] buffers, int count, long? stamp)
    {
        if (!caughtUp || stamp < time)
        {
            PassOver(count);
            return false;
        }

        count = Math.Min(count, pilot.Length - filled);
        foreach (var (samples, buffer) in Samples.Zip(buffers))
        {
            for (int n = 0; n < count; n++)
            {
                samples[filled + n] = new(buffer[2 * n], buffer[(2 * n) + 1]);
            }
        }

        return (filled += count) == pilot.Length;
    }

    /// <summary>Buffered samples come faster than the radio takes them, so the buffers are empty once a round comes at its pace.</summary>
    private void PassOver(int count)
    {
        (passed, passedInRound) = (passed + count, passedInRound + count);
        if (passedInRound >= round)
        {
            caughtUp |= sinceRound.Elapsed.TotalSeconds > 0.8 * passedInRound / pilot.SampleRate || passed >= mostBuffered + round;
            passedInRound = 0;
            sinceRound.Restart();
        }
    }
}
