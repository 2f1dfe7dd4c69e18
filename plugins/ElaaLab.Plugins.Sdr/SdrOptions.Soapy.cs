using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ElaaLab.Plugins.Sdr;

/// <summary>The lines that only a radio behind SoapySDR has.</summary>
internal sealed partial record SdrOptions
{
    [Description("A live SDR instead, by its SoapySDR arguments, such as \"driver=uhd,type=b200\". They must name the driver.")]
    [MayChangeOnResume]
    public string? Soapy { get; init; }

    [Description("The name or full path of SoapySDR's C library."), MayChangeOnResume]
    public string? SoapyLibrary { get; init; }

    [Description("A live SDR's receive channels, from 1, if several are elements.")]
    public IReadOnlyList<int>? Channels { get; init; }

    [Description("A live SDR's receive gain."), Unit("dB"), Range(-200.0, 200.0)]
    public double? Gain { get; init; }

    [Description("The gain of its reference channel, if that differs."), Unit("dB"), Range(-200.0, 200.0)]
    public double? ReferenceGain { get; init; }

    [Description("The connector of each of its receive channels, such as RX2 or LNAW.")]
    public string? Antenna { get; init; }

    [Description("With false, it only receives, and another generator plays the saved pilot.")]
    public bool? Transmit { get; init; }

    [Description("Its transmit gain, on its driver's scale."), Unit("dB"), Range(-200.0, 200.0)]
    public double? TxGain { get; init; }

    [Description("The channel that plays the pilot; 1 by default."), Range(1, 1024)]
    public int? TxChannel { get; init; }

    [Description("That channel's connector, such as TX/RX or BAND2.")]
    public string? TxAntenna { get; init; }

    [Description("Its reference clock, such as external.")]
    public string? ClockSource { get; init; }

    [Description("The phase between its channels is the same after each start, so a run may open it again and go on."), MayChangeOnResume]
    public bool? KeepsPhase { get; init; }

    public bool Transmits => Soapy is not null && Transmit != false;

    public IReadOnlyList<int> ElementChannels => Channels ?? [Channel];

    public IEnumerable<int> ReceiveChannels => ReferenceChannel is { } reference ? ElementChannels.Append(reference) : ElementChannels;

    /// <summary>Whether sweeps from before and after a restart of the radio may not fit together.</summary>
    public bool PhaseNeedsOneStart => Soapy is not null && KeepsPhase != true && ReceiveChannels.Count() > 1;

    private IEnumerable<string> ValuesOf(string argument) => (Soapy ?? "").Split(',')
        .Select(pair => pair.Split('=', 2, StringSplitOptions.TrimEntries))
        .Where(pair => pair[0] == argument).Select(pair => pair.ElementAtOrDefault(1) ?? "");

    private IEnumerable<ValidationResult> ValidateRadio()
    {
        (string Key, object? Value)[] transmitter = [("tx_gain", TxGain), ("tx_channel", TxChannel), ("tx_antenna", TxAntenna)];
        (string Key, object? Value)[] radio =
        [
            ("soapy_library", SoapyLibrary), ("channels", Channels), ("gain", Gain), ("reference_gain", ReferenceGain),
            ("antenna", Antenna), ("transmit", Transmit), ("clock_source", ClockSource), ("keeps_phase", KeepsPhase), .. transmitter,
        ];
        (string Key, object? Value)[] analyser =
        [
            ("reference_level", ReferenceLevel), ("dialect", Dialect), ("setup", Setup is [] ? null : Setup), ("visa_library", VisaLibrary),
            ("trigger", Trigger == TriggerSource.Free ? null : Trigger), ("use_visa", UseVisa ? UseVisa : null),
        ];
        static IEnumerable<ValidationResult> Unused((string Key, object? Value)[] keys, string reason) =>
            keys.Where(one => one.Value is not null).Select(one => new ValidationResult($"'{one.Key}' {reason}.", [one.Key]));

        if (Soapy is null)
        {
            return Unused(radio, "is for a live SDR, which 'soapy' names");
        }

        (bool Wrong, string Key, string Message)[] rules =
        [
            (ValuesOf("driver").ToArray() is not [not ""] || Soapy.Any(char.IsControl), "soapy",
                "'soapy' must name one driver, as in \"driver=uhd\". Without one, SoapySDR searches the network and takes any radio."),
            (Gain is null, "soapy", "A live SDR needs its receive 'gain', such as 30 dB."),
            (Transmits && TxGain is null, "soapy", "Give the 'tx_gain' at which to play the pilot, or set 'transmit: false'."),
            (Channels is not null && Channel != 1, "channels", "Give either 'channel' or 'channels'."),
            (Channels is [] || ReceiveChannels.Any(number => number is < 1 or > 1024)
                || ReceiveChannels.Distinct().Count() != ReceiveChannels.Count(), "channels",
                "'channels' must be numbers from 1, which differ from each other and from 'reference_channel'."),
            (ReferenceGain is not null && ReferenceChannel is null, "reference_gain", "'reference_gain' needs a 'reference_channel'."),
            (Timeout <= TimeSpan.Zero || Timeout > TimeSpan.FromDays(1), "timeout", "'timeout' must be above zero and at most 24 h."),
        ];
        return
        [
            .. rules.Where(rule => rule.Wrong).Select(rule => new ValidationResult(rule.Message, [rule.Key])),
            .. Unused(analyser, "is for an analyser, and not for a live SDR"),
            .. Transmits ? [] : Unused(transmitter, "needs 'transmit: true'"),
        ];
    }
}
