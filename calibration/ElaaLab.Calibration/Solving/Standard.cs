namespace ElaaLab.Calibration.Solving;

/// <summary>A kind of standard.</summary>
/// <param name="Name">What prompts, messages and flags call it.</param>
/// <param name="Connection">What a simulated receiver is told.</param>
/// <param name="In">Its sweeps in a set.</param>
/// <param name="Into">A set with other sweeps of it.</param>
internal sealed record Standard(
    string Name, ConnectionKind Connection, Func<StandardSet, IReadOnlyList<StandardData>> In,
    Func<StandardSet, IReadOnlyList<StandardData>, StandardSet> Into)
{
    public static Standard Short { get; } =
        new("short", ConnectionKind.ShortCircuit, set => set.ShortCircuit, (set, sweeps) => set with { ShortCircuit = sweeps });

    public static Standard Open { get; } =
        new("open", ConnectionKind.OpenCircuit, set => set.OpenCircuit, (set, sweeps) => set with { OpenCircuit = sweeps });

    public static Standard Load { get; } = new("load", ConnectionKind.Load, set => set.Load, (set, sweeps) => set with { Load = sweeps });

    public static Standard Reflect { get; } =
        new("reflect", ConnectionKind.ShortCircuit, set => set.Reflect, (set, sweeps) => set with { Reflect = sweeps });

    public static Standard Thru { get; } =
        new("thru", ConnectionKind.Thru, set => set.Thru is null ? [] : [set.Thru], (set, sweeps) => set with { Thru = sweeps[0] });

    public static Standard Line { get; } =
        new("line", ConnectionKind.Line, set => set.Line is null ? [] : [set.Line], (set, sweeps) => set with { Line = sweeps[0] });

    public static Standard[] All { get; } = [Short, Open, Load, Reflect, Thru, Line];

    public bool JoinsPorts => Connection is ConnectionKind.Thru or ConnectionKind.Line;

    /// <summary>Its raw reflection at the first or the second analyser port.</summary>
    /// <exception cref="InputException">The second port was not measured.</exception>
    public Complex[] Measured(StandardSet measured, int side, string parameter) => (side, In(measured)) is (1, [{ Traces.Count: 1 } lone])
        ? throw new InputException(
            $"{lone.Name} holds one port's reflection. Give a second file for port 2, or a two-port file with the standard on both ports.")
        : At(measured, side).Trace(parameter, measured.Frequencies);

    /// <summary>Its reflection as the kit defines it for an analyser port, or else that of the ideal standard.</summary>
    public Complex[] Defined(StandardSet kit, int side, string parameter, IReadOnlyList<double> frequencies)
    {
        Complex ideal = Connection switch { ConnectionKind.ShortCircuit => -1, ConnectionKind.OpenCircuit => 1, _ => 0 };
        return In(kit).Count == 0
            ? [.. frequencies.Select(_ => ideal)]
            : At(kit, side).Trace(parameter == "S22" || side == 1 ? "S22" : "S11", frequencies);
    }

    public StandardData At(StandardSet set, int side) => In(set)[Math.Min(side, In(set).Count - 1)];
}
