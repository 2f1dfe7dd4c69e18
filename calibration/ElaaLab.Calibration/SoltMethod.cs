namespace ElaaLab.Calibration;

/// <summary>Short, open and load on two analyser ports, and a thru, for the twelve-term model with any switch terms.</summary>
public sealed record SoltMethod : KitMethod
{
    private protected override ErrorModel Model => ErrorModel.Solt;

    private protected override Solution Solve(StandardSet measured, string[] parameters)
    {
        OnePortSolution port1 = new(measured, Kit, 0, parameters[0]), port2 = new(measured, Kit, 1, parameters[3]);
        return new TwoPortSweeps(measured, parameters)
            .Solve(port1.Errors, port2.Errors, Kit.ThruAt(measured.Frequencies), [.. port1.Doubts, .. port2.Doubts]);
    }
}
