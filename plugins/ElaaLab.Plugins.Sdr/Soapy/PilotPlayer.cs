using System.Diagnostics;

namespace ElaaLab.Plugins.Sdr.Soapy;

/// <summary>Plays the pilot in a loop on a thread of its own, which turns the transmitter off when it ends for any reason.</summary>
internal sealed class PilotPlayer(SoapyDevice device, Port port, SoapyStream stream) : IDisposable
{
    private const int MaxEventsAtOnce = 64;

    /// <summary>Asking for events costs a bladeRF a transfer over USB, so it is not done at each write.</summary>
    private static readonly TimeSpan EventInterval = TimeSpan.FromMilliseconds(5), TimeToStop = TimeSpan.FromSeconds(1);

    private Task playing = Task.CompletedTask;
    private volatile bool stopping, mayBeOn;
    private volatile int gaps;

    /// <summary>How often the radio has said that it ran out of samples or lost some.</summary>
    public int Gaps => gaps;

    public bool MayBeOn => mayBeOn;

    public void Start(Pilot pilot, TimeSpan timeout)
    {
        stream.Start();
        mayBeOn = true;
        playing = Task.Factory.StartNew(
            () =>
            {
                try
                {
                    Play(pilot, timeout);
                }
                finally
                {
                    // A radio may hold or repeat its last samples, and a USRP ignores being deactivated.
                    mayBeOn = !(device.TrySetLeastGain(port) | (stream.Write(SoapyStream.Buffer(stream.Mtu), 0, last: true) > 0));
                }
            },
            TaskCreationOptions.LongRunning);
    }

    /// <summary>Throws the fault that ended the playing, if one did.</summary>
    public void Check()
    {
        if (playing.IsFaulted)
        {
            playing.GetAwaiter().GetResult();
        }
    }

    public void Stop() => stopping = true;

    /// <summary>If a write does not return, the gain is lowered from this thread.</summary>
    public void Dispose()
    {
        Stop();
        if (Task.WaitAny([playing], TimeToStop) < 0)
        {
            device.TrySetLeastGain(port);
            Task.WaitAny(playing);
        }

        stream.Dispose();
    }

    private void Play(Pilot pilot, TimeSpan timeout)
    {
        Thread.CurrentThread.Priority = ThreadPriority.Highest;

        // Two symbols are one period. It is repeated so that a whole transfer can start at any of its samples.
        Complex[] period = [.. pilot.Waveform().Take(2 * pilot.FftSize)];
        float[] samples = SoapyStream.Buffer(period.Length + stream.Mtu);
        for (int n = 0; n < samples.Length / 2; n++)
        {
            (samples[2 * n], samples[(2 * n) + 1]) = ((float)period[n % period.Length].Real, (float)period[n % period.Length].Imaginary);
        }

        var (sinceWrite, sinceEvents) = (Stopwatch.StartNew(), Stopwatch.StartNew());
        for (int next = 0; !stopping;)
        {
            int count = stream.Write(samples, next);
            if (count > 0)
            {
                next = (next + count) % period.Length;
                sinceWrite.Restart();
            }
            else if (count is not (0 or SoapyStream.Timeout or SoapyStream.Underflow) || sinceWrite.Elapsed > timeout)
            {
                throw stream.Failure("transmitting", count);
            }

            gaps += count == SoapyStream.Underflow ? 1 : 0;
            if (sinceEvents.Elapsed > EventInterval)
            {
                CountGaps();
                sinceEvents.Restart();
            }
        }
    }

    private void CountGaps()
    {
        for (int n = 0; n < MaxEventsAtOnce && stream.NextEvent() is SoapyStream.Underflow or SoapyStream.Corruption; n++)
        {
            gaps++;
        }
    }
}
