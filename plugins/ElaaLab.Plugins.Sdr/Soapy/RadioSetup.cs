using System.Globalization;

namespace ElaaLab.Plugins.Sdr.Soapy;

/// <summary>Sets a radio to the pilot, and reads everything back, since drivers take the nearest value in silence.</summary>
internal sealed class RadioSetup(SoapyDevice device, SdrOptions options, Pilot pilot)
{
    /// <summary>How far a channel may be tuned from the pilot, in subcarriers, and its rate lie from the pilot's, as a share.</summary>
    private const double MaxDetuning = 0.01, MaxRateError = 1e-6;

    /// <summary>How far apart two receive channels may be tuned, in Hz. It turns one by 4 degrees in three hours.</summary>
    private const double MaxTuningDifference = 1e-6;

    /// <summary>Gains come in steps of up to so many dB.</summary>
    private const double GainStep = 1;

    /// <summary>In rising order, as a bladeRF requires.</summary>
    public Port[] Receivers { get; } = [.. options.ReceiveChannels.Order().Select(number => new Port(Direction.Receive, number))];

    public Port? Transmitter { get; } = options.Transmits ? new(Direction.Transmit, options.TxChannel ?? 1) : null;

    public Dictionary<string, string> Settings { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>How far the pilot's centre lies above the receivers' tuning, in Hz.</summary>
    public double Detuning { get; private set; }

    public void Apply()
    {
        Port[] ports = Transmitter is { } transmitter ? [.. Receivers, transmitter] : Receivers;
        Array.ForEach(ports, RequirePort);
        if (options.ClockSource is { } source)
        {
            device.ClockSource = source;
        }

        Settings["clock_source"] = Confirmed("clock source", options.ClockSource, device.ClockSource);

        // Channels share clocks and oscillators, so none is read back before all are set.
        Array.ForEach(ports, port => device.Set("setSampleRate", port, pilot.SampleRate));
        Array.ForEach(ports, Configure);
        Array.ForEach(ports, ReadBack);

        double[] tunings = [.. Receivers.Select(port => device.Number("getFrequency", port))];
        Detuning = (Transmitter is { } sender ? device.Number("getFrequency", sender) : pilot.Centre) - tunings[0];
        if (tunings.Max() - tunings.Min() > MaxTuningDifference)
        {
            throw device.Failure(
                $"its receive channels are tuned {Hertz(tunings.Max() - tunings.Min())} apart, so the phase between them would turn.");
        }
    }

    private static string Hertz(double value) => Quantity.Format(value, "Hz");

    private (string Key, double Value) GainOf(Port port) => port.Way == Direction.Transmit ? ("tx_gain", options.TxGain!.Value)
        : port.Number == options.ReferenceChannel && options.ReferenceGain is { } gain ? ("reference_gain", gain)
        : ("gain", options.Gain!.Value);

    private string? AntennaOf(Port port) => port.Way == Direction.Transmit ? options.TxAntenna : options.Antenna;

    private void RequirePort(Port port)
    {
        if (device.Channels(port.Way) is var count && port.Number > count)
        {
            throw device.Failure($"the radio has no {port}. It has {count}, counted from 1.");
        }

        if (port.Way == Direction.Transmit && !device.Flag("getFullDuplex", port))
        {
            throw device.Failure("the radio cannot transmit while it receives. Set 'transmit: false', and play the pilot from another.");
        }
    }

    /// <summary>The gain comes last, since its range depends on the frequency.</summary>
    private void Configure(Port port)
    {
        if (AntennaOf(port) is { } antenna)
        {
            device.SetAntenna(port, antenna);
        }

        device.Tune(port, pilot.Centre);

        // A filter that cannot be set may still be wide enough.
        device.TrySet("setBandwidth", port, pilot.SampleRate);
        if (port.Way == Direction.Receive && device.Flag("hasGainMode", port))
        {
            device.SetManualGain(port);
        }

        var (key, gain) = GainOf(port);
        if (device.GainRange(port) is var (min, max, _) && max > min && (gain < min || gain > max))
        {
            throw device.Failure(FormattableString.Invariant($"'{key}' is {gain} dB, and {port} takes {min} to {max} dB."));
        }

        device.Set("setGain", port, gain);
    }

    private void ReadBack(Port port)
    {
        double Record(string key, string function)
        {
            double value = device.Number(function, port);
            Settings[$"{port.Key}_{key}"] = value.ToString(CultureInfo.InvariantCulture);
            return value;
        }

        double rate = Record("sample_rate_hz", "getSampleRate"), tuned = Record("tuned_hz", "getFrequency");
        double bandwidth = Record("bandwidth_hz", "getBandwidth"), gain = Record("gain_db", "getGain");
        double span = pilot.Frequencies[^1] - pilot.Frequencies[0];
        string? problem = !(Math.Abs((rate / pilot.SampleRate) - 1) < MaxRateError)
                ? $"samples at {Hertz(rate)}, not at the pilot's {Hertz(pilot.SampleRate)}. Change the sweep's span or 'fft_size' to give "
                    + $"a rate that it has; a span of {Hertz(span * rate / pilot.SampleRate)} gives this one"
            : !(Math.Abs(tuned - pilot.Centre) < MaxDetuning * pilot.Spacing)
                ? $"is tuned to {Hertz(tuned)}, not {Hertz(pilot.Centre)}. Check its frequency range"
            : bandwidth > 0 && bandwidth < span
                ? $"passes {Hertz(bandwidth)}, but the pilot needs {Hertz(span)}, so its outer tones would be filtered away. "
                    + "Narrow the sweep"
            : port.Way == Direction.Receive && device.Flag("getGainMode", port)
                ? "keeps its automatic gain control on, which would change the gain from sweep to sweep"
            : null;
        if (problem is not null)
        {
            throw device.Failure($"{port} {problem}.");
        }

        if (GainOf(port) is var (key, asked) && !(Math.Abs(gain - asked) <= GainStep))
        {
            Warnings.Add(FormattableString.Invariant($"The radio's {port} has a gain of {gain} dB, and '{key}' is {asked} dB."));
        }

        Settings[$"{port.Key}_antenna"] = Confirmed($"antenna of {port}", AntennaOf(port), device.Antenna(port));
        Settings[$"{port.Key}_dc_removal"] = device.Flag("getDCOffsetMode", port) ? "on" : "off";
    }

    private string Confirmed(string setting, string? asked, string found) =>
        asked is null || asked.Equals(found, StringComparison.OrdinalIgnoreCase)
            ? found
            : throw device.Failure($"the {setting} is '{found}', not '{asked}'. Check its name.");
}
