using System.Text.RegularExpressions;

namespace ElaaLab.Plugins.Vna.Dialects;

/// <summary>
/// The commands in which one family of SCPI analysers differs from the rest, all for channel 1. To add a family, add it
/// to <see cref="VnaFamily"/> and describe it in Dialect.Families.cs. Where there is a list of queries, the first that works is used.
/// </summary>
internal sealed partial record Dialect
{
    public required VnaFamily Family { get; init; }

    /// <summary>A pattern for the start of the answer to <c>*IDN?</c>.</summary>
    public required string Identity { get; init; }

    /// <summary>The commands that make room for so many traces.</summary>
    public Func<int, string[]> Reserve { get; init; } = _ => [];

    public required Func<Trace, string> Define { get; init; }

    public required Func<Trace, string> Select { get; init; }

    /// <summary>Whether traces go by name, so that one from an earlier run may still exist.</summary>
    public bool NamesTraces { get; init; }

    /// <summary>Lists the traces that exist, where defining one twice is an error.</summary>
    public string? Catalogue { get; init; }

    /// <summary>A measurement in the analyser's words.</summary>
    public Func<Measurement, string> Spell { get; init; } = measurement => measurement.Name;

    /// <summary>The header of channel 1's SENSe subsystem.</summary>
    public string Sense { get; init; } = "SENS1";

    /// <summary>Sets a segmented sweep, at the channel's own bandwidth and power. Without this, segments are swept one by one.</summary>
    public Func<IReadOnlyList<SweepSegment>, IEnumerable<string>>? SegmentTable { get; init; }

    /// <summary>Turns off what else the last user may have set for each segment. A model may lack any of these commands.</summary>
    public string[] PlainSegments { get; init; } = [];

    /// <summary>Makes a combined instrument a network analyser.</summary>
    public string? Mode { get; init; }

    /// <summary>Whether <see cref="Mode"/> and <see cref="Arm"/> take time to end, and must be awaited.</summary>
    public bool Overlaps { get; init; }

    /// <summary>The headers of the settings that decide when it sweeps, in the order in which they are put back.</summary>
    public required string[] TriggerMode { get; init; }

    /// <summary>Leaves other channels and trigger sources out. A model may lack any of these commands.</summary>
    public required string[] TakeOver { get; init; }

    /// <summary>Undoes what <see cref="TriggerMode"/> does not cover.</summary>
    public string[] Release { get; init; } = [];

    /// <summary>What is set to its neutral value in the channel. A port's setting is set at each driven port.</summary>
    public required Setting[] ChannelSettings { get; init; }

    /// <summary>What is set to its neutral value in each trace.</summary>
    public required Setting[] TraceSettings { get; init; }

    /// <summary>What may be on by intent, and is therefore only read and warned of.</summary>
    public required Setting[] Calibration { get; init; }

    /// <summary>Stops the free-running sweep, so that only <see cref="Trigger"/> starts one.</summary>
    public required string[] Arm { get; init; }

    /// <summary>Whether averaging has a state beside its count.</summary>
    public bool SwitchesAveraging { get; init; } = true;

    /// <summary>The commands that make one trigger give so many averages.</summary>
    public required Func<int, string[]> Average { get; init; }

    /// <summary>The trigger for so many averages. <c>*OPC?</c> must wait for it.</summary>
    public required Func<int, string> Trigger { get; init; }

    /// <summary>Asks for 64-bit binary numbers. Without it, data comes as text.</summary>
    public required string? Float64 { get; init; }

    public string Text { get; init; } = "FORM:DATA ASC";

    public bool BinaryOverSocket { get; init; } = true;

    public required string Data { get; init; }

    public required string[] Axis { get; init; }

    public string[] Bandwidth { get; init; } = ["SENS1:BWID?", "SENS1:BAND?"];

    public string Power { get; init; } = "SOUR1:POW";

    /// <summary>Where there are preset levels, makes <see cref="Power"/> the one that counts.</summary>
    public string? ManualPower { get; init; }

    public string SweepTime { get; init; } = "SENS1:SWE:TIME?";

    /// <summary>Seconds to allow at each point beside the IF filter's, where <see cref="SweepTime"/> tells of the last sweep.</summary>
    public double SettlingPerPoint { get; init; }

    public required string? PortCount { get; init; }

    /// <summary>The queries of status registers in which bit 3 is a receiver's overload.</summary>
    public string[] OverloadRegisters { get; init; } = [];

    public string? RfOn { get; init; } = "OUTP ON";

    public string RfOff { get; init; } = "OUTP OFF";

    public bool Recognises(string identity) =>
        Regex.IsMatch(identity, $"^({Identity})", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);
}

/// <summary>One of the traces that a campaign measures.</summary>
/// <param name="Number">Its place in the channel, from 1.</param>
/// <param name="Name">A name that says what it measures, and that nobody else uses.</param>
/// <param name="Measures">What it measures, in the analyser's words.</param>
internal sealed record Trace(int Number, string Name, string Measures);
