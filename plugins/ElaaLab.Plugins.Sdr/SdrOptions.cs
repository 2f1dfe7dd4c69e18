using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using ElaaLab.Instruments;

namespace ElaaLab.Plugins.Sdr;

/// <summary>The lines of <c>plugin: sdr</c>.</summary>
internal sealed partial record SdrOptions : IValidatableObject
{
    [Description("The VISA resource of an R&S FSW or FSV, or of a Keysight X-series analyser."), MayChangeOnResume]
    public string? Resource { get; init; }

    [Description("SigMF captures to replay instead, such as \"captures/{point}-{element}.sigmf-meta\". Wildcards work in the file's name.")]
    public string? Replay { get; init; }

    [Description("Where to save the pilot for the generator, as SigMF. A dry run writes it too."), MayChangeOnResume]
    public string? SavePilot { get; init; }

    [Description("The channel of the captures that holds the element's signal, from 1."), Range(1, 1024)]
    public int Channel { get; init; } = 1;

    [Description("The channel of the captures that holds the reference. It makes the array coherent."), Range(1, 1024)]
    public int? ReferenceChannel { get; init; }

    [Description("The generator and the receiver are locked to one clock.")]
    public bool SharedClock { get; init; }

    [Description("With external, each capture starts at the pilot's start. With 'shared_clock', that makes the array coherent.")]
    public TriggerSource Trigger { get; init; }

    [Description("The pilot symbols that are averaged into a sweep, times the sweep's 'averages'."), Range(2, 65_536)]
    public int Symbols { get; init; } = 8;

    [Description("The samples in a symbol; the sample rate is this times the subcarrier spacing. "
        + "By default a power of two, at least 1.25 times 'points'.")]
    [Range(8, 1 << 21)]
    public int? FftSize { get; init; }

    [Description("The analyser's reference level. A stronger sample is reported as clipping."), Unit("dBm"), Range(-130.0, 50.0)]
    public double? ReferenceLevel { get; init; }

    [Description("The value of I or Q at which the captures clip, such as 2047 for 12 bits in ci16. "
        + "By default the limit of an integer type.")]
    [Range(1e-12, 1e12)]
    public double? FullScale { get; init; }

    [Description("The analyser's family of commands. By default it follows from *IDN?."), MayChangeOnResume]
    public AnalyserFamily? Dialect { get; init; }

    [Description("Further commands for the analyser, such as its reference clock or attenuation.")]
    public IReadOnlyList<string> Setup { get; init; } = [];

    [Description("The longest wait for a reply, a trigger or a capture."), MayChangeOnResume]
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(5);

    [Description("Use the installed VISA library for a LAN resource too."), MayChangeOnResume]
    public bool UseVisa { get; init; }

    [Description("The name or full path of the VISA C library to use. It implies use_visa."), MayChangeOnResume]
    public string? VisaLibrary { get; init; }

    public InstrumentOptions? Analyser =>
        Resource is null ? null : new() { Resource = Resource, Timeout = Timeout, UseVisa = UseVisa, VisaLibrary = VisaLibrary };

    public Coherence Coherence => ReferenceChannel is not null ? Coherence.Reference
        : SharedClock && Trigger == TriggerSource.External ? Coherence.ClockAndTrigger
        : Coherence.None;

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (new[] { Resource, Replay, Soapy }.Count(source => source is not null) != 1)
        {
            yield return new("Give either the 'resource' of an analyser, a live SDR as 'soapy', or the captures to 'replay'.");
        }

        if (Resource is not null && (ReferenceChannel is not null || Channel != 1))
        {
            yield return new("These analysers have one input. For a coherent array use 'shared_clock: true' and 'trigger: external'.",
                [nameof(ReferenceChannel)]);
        }

        if (Channels is null && ReferenceChannel == Channel)
        {
            yield return new("'reference_channel' must differ from 'channel'.", [nameof(ReferenceChannel)]);
        }

        foreach (ValidationResult problem in ValidateRadio().Concat(Analyser?.Validate(validationContext) ?? []))
        {
            yield return problem;
        }
    }
}

internal enum TriggerSource
{
    Free,
    External,
}

internal enum AnalyserFamily
{
    RohdeSchwarz,
    Keysight,
}

/// <summary>What ties the phase of one capture to that of the next.</summary>
internal enum Coherence
{
    None,
    Reference,
    ClockAndTrigger,
}
