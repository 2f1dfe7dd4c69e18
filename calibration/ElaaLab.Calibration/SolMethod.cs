namespace ElaaLab.Calibration;

/// <summary>Short, open and load on one analyser port, for the three-term model of a reflection.</summary>
public sealed record SolMethod : KitMethod
{
    /// <summary>The analyser port to take from standards that were measured elsewhere. A bench's is that of its channel.</summary>
    public int Port { get; init; } = 1;

    private protected override string[] Parameters => [$"S{Port}{Port}"];

    private protected override RfCalibration Solve(StandardSet measured, string[] parameters)
    {
        PortErrors[] errors = SolvePort(measured, 0, parameters[0]);
        return Result(ErrorModel.Sol, measured, parameters, [.. errors.Select(point => point.Values)], Doubts(parameters[0], errors));
    }

    private protected override string[] ParametersAmong(IReadOnlyList<string> recorded) =>
        recorded[0].ToUpperInvariant() is ['S', var to, var from] name && to == from ? [name] : throw new InputException(
            $"A one-port calibration corrects a reflection such as S11, but the receiver's channel is {recorded[0]}. "
            + "Use solt or back-to-back.");
}
