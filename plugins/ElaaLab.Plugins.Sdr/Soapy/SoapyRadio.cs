using System.Diagnostics;
using ElaaLab.Plugins.Sdr.Sources;

namespace ElaaLab.Plugins.Sdr.Soapy;

/// <summary>
/// A radio behind SoapySDR. One thread opens it, reads it without a pause, and closes it at a stop or at any fault. The stream is
/// started once, since each start can change the phase between channels.
/// </summary>
internal sealed class SoapyRadio : IIqSource
{
    /// <summary>A 12-bit converter's greatest value is just under 1.</summary>
    private const double FullScale = 0.99;

    /// <summary>How far ahead a start of several channels is timed, in nanoseconds.</summary>
    private const long StartLead = 200_000_000;

    /// <summary>The most by which a radio's clock runs faster than the computer's.</summary>
    private const double FastClock = 1.001;

    private static readonly TimeSpan TimeToClose = TimeSpan.FromSeconds(3);

    private readonly SdrOptions options;
    private readonly Pilot pilot;
    private readonly PhaseGuard phase;
    private readonly Action<string> warn;
    private readonly TaskCompletionSource<RadioSetup> opened = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Task running;
    private TaskCompletionSource<FreshCapture>? wanted;
    private RadioSetup setup = null!;
    private volatile PilotPlayer? player;
    private volatile bool stopping;

    /// <summary>How often received samples were lost since the last capture.</summary>
    private int losses;

    private SoapyRadio(SdrOptions options, Pilot pilot, PhaseGuard phase, Action<string> warn)
    {
        (this.options, this.pilot, this.phase, this.warn) = (options, pilot, phase, warn);
        running = Task.Factory.StartNew(Run, TaskCreationOptions.LongRunning);
    }

    public string Identity { get; private set; } = "";

    public IReadOnlyDictionary<string, string> Settings => setup.Settings;

    public IReadOnlyList<string> Warnings => setup.Warnings;

    /// <summary>UHD starts its channels again after an overflow. Only on an X300 or X310 is a start known to turn one of them.</summary>
    private bool MayTurnAtOverflow => Identity.Split(", ").Any(part => part is "X300" or "X310");

    public static async Task<IIqSource> OpenAsync(
        SdrOptions options, Pilot pilot, PhaseGuard phase, Action<string> warn, CancellationToken cancellation)
    {
        var radio = new SoapyRadio(options, pilot, phase, warn);
        try
        {
            // Loading a radio's firmware can take minutes, so only the host limits this wait.
            radio.setup = await radio.UnlessFailedAsync(radio.opened.Task, Timeout.InfiniteTimeSpan, cancellation);

            // The first capture proves the stream. What was lost before it touches no sweep.
            await radio.GatherAsync(cancellation);
            return radio;
        }
        catch
        {
            await radio.DisposeAsync();
            throw;
        }
    }

    public async Task<IqCapture> CaptureAsync(SweepRequest request, CancellationToken cancellation)
    {
        FreshCapture capture = await GatherAsync(cancellation);
        phase.Check(request, capture.FollowsLoss && MayTurnAtOverflow);
        if (capture.Repeats > 0)
        {
            warn($"{options.Soapy}: an overflow or an underflow broke a capture. It is repeated.");
        }

        Complex[] Of(int channel) => capture.Samples[Array.FindIndex(setup.Receivers, port => port.Number == channel)];
        Complex[][] elements = [.. options.ElementChannels.Select(Of)];
        return capture.Samples.All(samples => Array.TrueForAll(samples, Complex.IsFinite))
            ? new(options.Soapy!, elements[0])
            {
                Others = elements[1..],
                Reference = options.ReferenceChannel is { } reference ? Of(reference) : null,
                Interleaved = true,
                Detuning = setup.Detuning,
                Clipped = capture.Samples.Any(samples => Clipping.IsIn(samples, options.FullScale ?? FullScale, pilot.FftSize)),
            }
            : throw new DeviceException($"{options.Soapy}: the radio gave samples that are not numbers.") { IsTransient = true };
    }

    public async ValueTask DisposeAsync()
    {
        Stop();
        await Task.WhenAny(running, Task.Delay(TimeToClose));
        if (player is { MayBeOn: true })
        {
            warn($"{options.Soapy} did not confirm that it stopped. Check that its transmitter is off.");
        }
    }

    /// <summary>The player is told from here, in case a read does not return.</summary>
    private void Stop()
    {
        stopping = true;
        player?.Stop();
    }

    private async Task<FreshCapture> GatherAsync(CancellationToken cancellation)
    {
        var request = new TaskCompletionSource<FreshCapture>(TaskCreationOptions.RunContinuationsAsynchronously);
        Volatile.Write(ref wanted, request);
        TimeSpan patience = options.Timeout + (3 * pilot.Duration);
        try
        {
            return await UnlessFailedAsync(request.Task, patience, cancellation);
        }
        catch (TimeoutException)
        {
            Stop();
            throw new DeviceException($"{options.Soapy}: no unbroken capture came within {Quantity.Format(patience.TotalSeconds, "s")}. "
                + (losses > 0 ? "The radio overflows: narrow the sweep, or use a faster link." : "Check the radio, or raise 'timeout'."))
            {
                IsTransient = true,
            };
        }
    }

    private async Task<T> UnlessFailedAsync<T>(Task<T> result, TimeSpan patience, CancellationToken cancellation)
    {
        await await Task.WhenAny(result, running).WaitAsync(patience, cancellation);
        return result.IsCompleted ? await result : throw new DeviceException($"{options.Soapy}: the radio has been closed.");
    }

    private void Run()
    {
        Thread.CurrentThread.Priority = ThreadPriority.Highest;
        var library = SoapyLibrary.Load(options.SoapyLibrary);
        using var device = new SoapyDevice(library, options.Soapy!);
        var applied = new RadioSetup(device, options, pilot) { Settings = { ["soapy_version"] = library.Version } };
        applied.Apply();
        Identity = device.Identity;

        // A LimeSDR calibrates the streams that exist when the first starts, so both are made before that.
        using var stream = new SoapyStream(device, applied.Receivers);
        using PilotPlayer? own = player = applied.Transmitter is { } port && !stopping ? new(device, port, new(device, [port])) : null;
        long start = Stopwatch.GetTimestamp();
        stream.Start(applied.Receivers.Length > 1 ? device.Time + StartLead : null);
        own?.Start(pilot, options.Timeout);
        opened.SetResult(applied);
        Receive(device, stream, applied.Receivers.Length, start);
    }

    private void Receive(SoapyDevice device, SoapyStream stream, int channels, long start)
    {
        float[][] buffers = [.. Enumerable.Range(0, channels).Select(_ => SoapyStream.Buffer(stream.Mtu))];
        (TaskCompletionSource<FreshCapture> Request, FreshCapture Capture, long Asked)? gathering = null;

        // Every sample from the last capture on was taken after that was asked for, which bounds what can be buffered.
        (long freshSince, long readSince, int gaps, long? due) = (start, 0, 0, null);
        while (!stopping)
        {
            player?.Check();
            if (Interlocked.Exchange(ref wanted, null) is { } next)
            {
                double mostBuffered = (FastClock * Stopwatch.GetElapsedTime(freshSince).TotalSeconds * pilot.SampleRate) - readSince;
                long asked = Stopwatch.GetTimestamp();
                gathering = (next, new(channels, pilot, stream.Mtu, device.Time, Math.Max(0, mostBuffered)), asked);
            }

            var (count, stamp) = stream.Read(buffers);
            if (count < 0 && count is not (SoapyStream.Timeout or SoapyStream.Overflow or SoapyStream.Corruption))
            {
                throw stream.Failure("receiving", count);
            }

            // A LimeSDR reports no overflow, but its time stamps jump. A USRP that times out may drop the part that it had.
            bool lost = count is SoapyStream.Overflow or SoapyStream.Corruption
                || (count > 0 && stamp - due is { } jump && Math.Abs(jump) > 1 + (0.5e9 / pilot.SampleRate));
            if (lost || player?.Gaps > gaps)
            {
                gaps = player?.Gaps ?? 0;
                Interlocked.Add(ref losses, lost ? 1 : 0);
                gathering?.Capture.Break();
            }

            if (count > 0)
            {
                (readSince, due) = (readSince + count, stamp + (long)Math.Round(count * 1e9 / pilot.SampleRate));
                if (gathering is var (request, capture, since) && capture.Add(buffers, count, stamp))
                {
                    capture.FollowsLoss = Interlocked.Exchange(ref losses, 0) > 0;
                    request.SetResult(capture);
                    (gathering, freshSince, readSince) = (null, since, 0);
                }
            }
        }
    }
}
