namespace ElaaLab.Plugins.Vna.Dialects;

internal sealed partial record Dialect
{
    private static readonly Dialect Pna = new()
    {
        Family = VnaFamily.Pna,
        Identity = "(Agilent|Keysight)[^,]*,(N52|N33|E83|E88|E5080|E5081|[MP]9[0-9]{3}|P50)",
        Define = trace => $"CALC1:PAR:EXT '{trace.Name}',{(trace.Measures.Contains(',') ? $"'{trace.Measures}'" : trace.Measures)}",
        Select = trace => $"CALC1:PAR:SEL '{trace.Name}'",
        NamesTraces = true,
        Catalogue = "CALC1:PAR:CAT:EXT?",
        SwitchTerms = ("a2/b2,1", "a1/b1,2"),
        Arm = ["TRIG:SOUR IMM", "SENS1:SWE:MODE HOLD"],
        Average = count => count > 1 ? [$"SENS1:SWE:GRO:COUN {count}"] : [],
        Trigger = count => count > 1 ? "SENS1:SWE:MODE GRO" : "SENS1:SWE:MODE SING",
        Float64 = "FORM REAL,64",
        Data = "CALC1:DATA? SDATA",
        Axis = ["CALC1:X?", "SENS1:X?"],
    };

    private static readonly Dialect Ena = new()
    {
        Family = VnaFamily.Ena,
        Identity = "(Agilent|Keysight)[^,]*,E50[67]",
        Reserve = traces => [$"CALC1:PAR:COUN {traces}"],
        Define = trace => $"CALC1:PAR{trace.Number}:DEF {trace.Measures}",
        Select = trace => $"CALC1:PAR{trace.Number}:SEL",
        Arm = ["TRIG:SOUR BUS", "INIT1:CONT ON"],
        Average = count => count > 1 ? ["TRIG:AVER ON"] : [],
        Trigger = _ => "TRIG:SING",
        Float64 = "FORM:DATA REAL",
        Data = "CALC1:DATA:SDAT?",
        Axis = ["SENS1:FREQ:DATA?"],
        Bandwidth = ["SENS1:BAND?", "SENS1:BWID?"],
    };

    private static readonly Dialect CopperMountain = Ena with
    {
        Family = VnaFamily.CopperMountain,
        Identity = "CMT,|Copper Mountain|Planar,",
        Bandwidth = Pna.Bandwidth,
        BinaryOverSocket = false,
    };

    private static readonly Dialect RohdeSchwarz = Pna with
    {
        Family = VnaFamily.RohdeSchwarz,
        Identity = "Rohde[^,]*Schwarz[^,]*,Z(N[ABCDL]|V[ABT])",
        Define = trace => $"CALC1:PAR:SDEF '{trace.Name}','{trace.Measures}'",
        Catalogue = null,
        SwitchTerms = ("A2D1/B2D1", "A1D2/B1D2"),
        Arm = ["INIT1:CONT OFF"],
        Average = count => [$"SENS1:SWE:COUN {count}"],
        Trigger = _ => "INIT1:IMM",
        Axis = ["CALC1:DATA:STIM?"],
    };

    private static readonly Dialect Anritsu = Ena with
    {
        Family = VnaFamily.Anritsu,
        Identity = "Anritsu[^,]*,M[SE](46|78)",
        Arm = ["SENS1:HOLD:FUNC HOLD"],
        Average = count => count > 1 ? ["SENS1:AVER:TYP POIN"] : [],
        Bandwidth = Pna.Bandwidth,
        Power = "SOUR1:POW:PORT1",
        SweepTime = "SENS1:SWE:TIM?",
        LinearSweep = "SENS1:SWE:TYP LIN",
        RfOn = null,
        RfOff = "SYST:HOLD:RF OFF",
    };

    public static IReadOnlyList<Dialect> All { get; } = [Pna, Ena, CopperMountain, RohdeSchwarz, Anritsu];
}
