using static System.FormattableString;

namespace ElaaLab.Plugins.Vna.Dialects;

internal sealed partial record Dialect
{
    private static readonly Setting
        Linear = new("sweep type", "SENS1:SWE:TYPE", "LIN"),
        Stepped = new("sweep generation", "SENS1:SWE:GEN", "STEP"), // An analogue sweep weakens late paths.
        TimeDomain = new("time domain", "CALC1:TRAN:TIME:STAT"),
        Gate = new("gate", "CALC1:FILT:TIME:STAT"),
        Delay = new("electrical delay", "CALC1:CORR:EDEL:TIME", "0"),
        Phase = new("phase offset", "CALC1:CORR:OFFS:PHAS", "0"),
        Magnitude = new("magnitude offset", "CALC1:OFFS:MAGN", "0"),
        Smoothing = new("smoothing", "CALC1:SMO:STAT"),
        Maths = new("trace maths", "CALC1:MATH:FUNC", "NORM"),
        Equation = new("equation", "CALC1:EQU:STAT"),
        Conversion = new("conversion", "CALC1:CONV:STAT"),
        FrequencyOffset = new("frequency offset", "SENS1:OFFS:STAT"),
        PortExtension = new("port extension", "SENS1:CORR:EXT:STAT"),
        Deembedding = new("de-embedding", "CALC1:FSIM:STAT");

    public static Setting Correction { get; } = new("correction", "SENS1:CORR:STAT");

    private static readonly Dialect Pna = new()
    {
        Family = VnaFamily.Pna,
        Identity = "(Agilent|Keysight)[^,]*,(N52|N33|E83|E88|E5080|E5081|[MP]9[0-9]{3}|P50)",
        Define = trace => $"CALC1:PAR:EXT '{trace.Name}',{(trace.Measures.Contains(',') ? $"'{trace.Measures}'" : trace.Measures)}",
        Select = trace => $"CALC1:PAR:SEL '{trace.Name}'",
        NamesTraces = true,
        Catalogue = "CALC1:PAR:CAT:EXT?",
        Spell = one => one.IsRatio ? $"{one.Numerator}/{one.Denominator},{one.Source}" : one.Name,
        SegmentTable = SegmentBySegment,
        PlainSegments =
            ["SENS1:SEGM:BWID:PORT:CONT OFF", "SENS1:SEGM:SWE:GEN:CONT OFF", "SENS1:SEGM:SWE:TIME:CONT OFF", "SENS1:SEGM:X:SPAC LIN"],
        TriggerMode = ["TRIG:SOUR", "TRIG:SCOP", "SENS1:SWE:MODE"],
        TakeOver = ["SYST:CHAN:HOLD", "TRIG:SCOP ALL"],
        Release = ["SYST:CHAN:RES"],
        Arm = ["TRIG:SOUR IMM", "SENS1:SWE:MODE HOLD"],
        ChannelSettings =
        [
            Linear, Stepped, FrequencyOffset with { Header = "SENS1:FOM:STAT" }, new("averaging mode", "SENS1:AVER:MODE", "SWEEP"),
            new("source", "SOUR1:POW{port}:MODE", "AUTO"),
        ],
        TraceSettings =
        [
            TimeDomain, Gate, Delay, Phase with { Header = "CALC1:OFFS:PHAS" }, Magnitude, Smoothing, Maths, Equation,
            new("magnitude slope", "CALC1:OFFS:MAGN:SLOP", "0"),
        ],
        Calibration = [Correction, PortExtension, Deembedding],
        Average = count => count > 1 ? [$"SENS1:SWE:GRO:COUN {count}"] : [],
        Trigger = count => count > 1 ? "SENS1:SWE:MODE GRO" : "SENS1:SWE:MODE SING",
        Float64 = "FORM REAL,64",
        Data = "CALC1:DATA? SDATA",
        Axis = ["CALC1:X?", "SENS1:X?"],
        PortCount = "SYST:CAP:HARD:PORT:COUN?",
    };

    private static readonly Dialect Ena = new()
    {
        Family = VnaFamily.Ena,
        Identity = "(Agilent|Keysight)[^,]*,E50[67]",
        Reserve = traces => [$"CALC1:PAR:COUN {traces}"],
        Define = trace => $"CALC1:PAR{trace.Number}:DEF {trace.Measures}",
        Select = trace => $"CALC1:PAR{trace.Number}:SEL",
        SegmentTable = SegmentArray,
        TriggerMode = ["INIT1:CONT", "TRIG:POIN", "TRIG:AVER", "TRIG:SCOP", "TRIG:SOUR"],
        TakeOver = ["DISP:WIND1:ACT", "TRIG:SCOP ACT", "TRIG:POIN OFF"],
        Arm = ["TRIG:SOUR BUS", "INIT1:CONT ON"],
        ChannelSettings = [Linear, Stepped, FrequencyOffset],
        TraceSettings = [TimeDomain, Gate, Delay, Phase, Smoothing, Maths, Conversion, Equation],
        Calibration = [Correction, PortExtension, Deembedding],
        Average = count => count > 1 ? ["TRIG:AVER ON"] : [],
        Trigger = _ => "TRIG:SING",
        Float64 = "FORM:DATA REAL",
        Data = "CALC1:DATA:SDAT?",
        Axis = ["SENS1:FREQ:DATA?"],
        Bandwidth = ["SENS1:BAND?", "SENS1:BWID?"],
        PortCount = "SERV:PORT:COUN?",
    };

    private static readonly Dialect CopperMountain = Ena with
    {
        Family = VnaFamily.CopperMountain,
        Identity = "CMT,|Copper Mountain|Planar,",
        ChannelSettings = [Linear, FrequencyOffset],
        TraceSettings = [TimeDomain, Gate, Delay, Phase, Smoothing, Maths, Conversion],
        Calibration = [.. Ena.Calibration, Deembedding with { Header = "CALC1:FSIM:SEND:DEEM:PORT{port}:STAT" }],
        Bandwidth = Pna.Bandwidth,
        BinaryOverSocket = false,
    };

    private static readonly Dialect RohdeSchwarz = Pna with
    {
        Family = VnaFamily.RohdeSchwarz,
        Identity = "Rohde[^,]*Schwarz[^,]*,Z(N[ABCDL]|V[ABT])",
        Define = trace => $"CALC1:PAR:SDEF '{trace.Name}','{trace.Measures}'",
        Catalogue = null,
        Spell = one => one.IsRatio ? $"{one.Numerator}D{one.Source}/{one.Denominator}D{one.Source}".ToUpperInvariant()
            : one.Ports.Max() > 9 ? $"S{one.Numerator.Port:D2}{one.Source:D2}"
            : one.Name,
        PlainSegments = ["SENS1:SEGM:SWE:TIME:CONT OFF"],
        TriggerMode = ["TRIG1:SEQ:SOUR", "INIT1:SCOP", "INIT:CONT:ALL", "INIT1:CONT"],
        TakeOver = ["INIT:CONT:ALL OFF", "INIT1:SCOP SING", "TRIG1:SEQ:SOUR IMM"],
        Release = [],
        Arm = ["INIT1:CONT OFF"],
        ChannelSettings = [Linear, Stepped, new("averaging mode", "SENS1:AVER:MODE", "RED"), new("source", "SOUR1:POW{port}:STAT", "ON")],
        TraceSettings = [TimeDomain, Gate, Smoothing, Maths, Equation with { Header = "CALC1:MATH:STAT" }, new("hold", "CALC1:PHOL")],
        Calibration =
        [
            Correction, PortExtension with { Header = "SENS1:CORR:OFFS:STAT" }, new("port delay", "SENS1:CORR:EDEL{port}:TIME", "0"),
            Deembedding with { Header = "CALC1:TRAN:VNET:SEND:DEEM{port}:STAT" }, new("embedding", "CALC1:TRAN:VNET:SEND:EMB{port}:STAT"),
            FrequencyOffset with { Header = "SENS1:FREQ:CONV", Neutral = "FUND" },
        ],
        Average = count => [$"SENS1:SWE:COUN {count}"],
        Trigger = _ => "INIT1:IMM",
        Axis = ["CALC1:DATA:STIM?"],
        PortCount = "INST:PORT:COUN?",

        // The event register holds an overload that has passed, and the condition register one that began before this sweep.
        OverloadRegisters = ["STAT:QUES:INT:HARD?", "STAT:QUES:INT:HARD:COND?"],
    };

    private static readonly Dialect Zvl = RohdeSchwarz with
    {
        Identity = "Rohde[^,]*Schwarz[^,]*,ZVL",
        Mode = "INST:SEL NWA",
    };

    private static readonly Dialect Anritsu = Ena with
    {
        Family = VnaFamily.Anritsu,
        Identity = "Anritsu[^,]*,M[SE](46|78)",
        Spell = one => one.IsRatio ? $"USR,{one.Numerator},{one.Denominator},PORT{one.Source}".ToUpperInvariant() : one.Name,
        SegmentTable = null,
        TriggerMode = ["TRIG:SOUR"], // It stays on hold, since its RF can be off only then.
        TakeOver = ["TRIG:SOUR AUTO"],
        Arm = ["SENS1:HOLD:FUNC HOLD"],
        ChannelSettings = [Linear with { Header = "SENS1:SWE:TYP" }, new("cw mode", "SENS1:SWE:CW:STAT")],
        TraceSettings =
        [
            TimeDomain with { Header = "CALC1:TRAN:TIME:TYP", Neutral = "FREQ" }, Gate with { Header = "CALC1:TRAN:TIME:GATE:STAT" },
            Delay with { Header = "CALC1:PAR{trace}:REF:EXT:TIM" }, Phase with { Header = "CALC1:PAR{trace}:REF:EXT:PHA" },
            Magnitude with { Header = "CALC1:PAR{trace}:REF:EXT:LOSS" }, Maths with { Header = "CALC1:MATH:DISP", Neutral = "DATA" },
            Smoothing, Conversion, Equation with { Header = "CALC1:MATH:INTE:STAT" },
        ],
        Calibration =
        [
            Correction, new("port extension", "CALC1:REF:EXT:PORT{port}:TIM", "0"), new("port phase", "CALC1:REF:EXT:PORT{port}:PHA", "0"),
            new("port loss", "CALC1:REF:EXT:PORT{port}:LOSS", "0"), Deembedding with { Header = "CALC1:FSIM:NETW:STAT" }, FrequencyOffset,
        ],
        Average = count => count > 1 ? ["SENS1:AVER:TYP POIN"] : [],
        Bandwidth = Pna.Bandwidth,
        Power = "SOUR1:POW:PORT1",
        SweepTime = "SENS1:SWE:TIM?",
        PortCount = "SYST:PORT:COUN?",
        RfOn = null,
        RfOff = "SYST:HOLD:RF OFF",
    };

    /// <summary>It has one channel, so its headers have no suffix. Its byte order is not known for sure, so it sends text.</summary>
    private static readonly Dialect FieldFox = new()
    {
        Family = VnaFamily.Fieldfox,
        Identity = "(Agilent|Keysight)[^,]*,N99[0-9]{2}",
        Mode = "INST:SEL \"NA\"",
        Overlaps = true,
        Sense = "SENS",
        Reserve = traces => [$"CALC:PAR:COUN {traces}"],
        Define = trace => $"CALC:PAR{trace.Number}:DEF {trace.Measures}",
        Select = trace => $"CALC:PAR{trace.Number}:SEL",
        TriggerMode = ["INIT:CONT"],
        TakeOver = [],
        Arm = ["INIT:CONT 0"],
        ChannelSettings = [],
        TraceSettings = WithoutChannel(
            TimeDomain, Gate, Delay, Phase with { Header = "CALC1:OFFS:PHAS" }, Magnitude, Smoothing, Maths,
            Conversion with { Header = "CALC1:CONV:FUNC" }, new("magnitude slope", "CALC1:OFFS:SLOP", "0")),
        Calibration = WithoutChannel(Correction, PortExtension),
        SwitchesAveraging = false,
        Average = count => count > 1 ? ["SENS:AVER:MODE POINT"] : [],
        Trigger = _ => "INIT:IMM",
        Float64 = null,
        Text = "FORM:DATA ASC,0",
        Data = "CALC:DATA:SDATA?",
        Axis = ["SENS:FREQ:DATA?"],
        Bandwidth = ["SENS:BWID?"],
        Power = "SOUR:POW",
        ManualPower = "SOUR:POW:ALC MAN",
        SweepTime = "SENS:SWE:MTIME?",
        SettlingPerPoint = 1e-3,
        PortCount = null,
    };

    public static IReadOnlyList<Dialect> All { get; } = [Pna, Ena, CopperMountain, RohdeSchwarz, Zvl, Anritsu, FieldFox];

    private static Setting[] WithoutChannel(params Setting[] settings) =>
        [.. settings.Select(setting => setting with { Header = setting.Header.Replace("1:", ":", StringComparison.Ordinal) })];

    /// <summary>A new segment begins where the last one stops, and on a PNA it is off.</summary>
    private static IEnumerable<string> SegmentBySegment(IReadOnlyList<SweepSegment> segments) =>
    [
        "SENS1:SEGM:DEL:ALL",
        .. segments.SelectMany((segment, n) => new FormattableString[]
        {
            $"ADD", $"FREQ:STAR {segment.Start}", $"FREQ:STOP {segment.Stop}", $"SWE:POIN {segment.Points}", $"STAT ON",
        }.Select(command => $"SENS1:SEGM{n + 1}:{Invariant(command)}")),
        "SENS1:SEGM:BWID:CONT OFF", "SENS1:SEGM:POW:CONT OFF", "SENS1:SWE:TYPE SEGM",
    ];

    /// <summary>It begins with a 5, and five zeros: start and stop, and no bandwidth, power, delay or time for each segment.</summary>
    private static IEnumerable<string> SegmentArray(IReadOnlyList<SweepSegment> segments) =>
    [
        $"SENS1:SEGM:DATA 5,0,0,0,0,0,{segments.Count}"
            + string.Concat(segments.Select(segment => Invariant($",{segment.Start},{segment.Stop},{segment.Points}"))),
        "SENS1:SWE:TYPE SEGM",
    ];
}
