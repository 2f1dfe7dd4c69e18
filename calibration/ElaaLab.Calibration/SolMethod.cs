namespace ElaaLab.Calibration;

/// <summary>Short, open and load on one analyser port, for the three-term model of a reflection.</summary>
public sealed record SolMethod : KitMethod
{
    /// <summary>The analyser port to take from standards that were measured elsewhere. A bench's is that of its channel.</summary>
    public int Port { get; init; } = 1;

    private protected override ErrorModel Model => ErrorModel.Sol;

    private protected override Standard[] Standards => [Standard.Short, Standard.Open, Standard.Load];

    private protected override string[] Parameters => [$"S{Port}{Port}"];

    private protected override Solution Solve(StandardSet measured, string[] parameters)
    {
        var port = new OnePortSolution(measured, Kit, 0, parameters[0]);
        return new([.. port.Errors.Select(point => point.Values)], port.Doubts);
    }

    private protected override string[] ParametersAmong(IReadOnlyList<string> recorded) =>
        recorded[0].ToUpperInvariant() is ['S', var to, var from] name && to == from ? [name] : throw new InputException(
            $"A one-port calibration corrects a reflection such as S11, but the receiver's channel is {recorded[0]}. "
            + "Use solt or back-to-back.");
}
