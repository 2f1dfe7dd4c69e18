namespace ElaaLab.Calibration;

/// <summary>
/// One-path two-port, for an analyser that drives one port only, as a NanoVNA does: short, open and load on that port, and a thru.
/// One sweep of a device gets the enhanced response correction, which leaves the echo between its output and the receiving port.
/// With a second sweep of it turned round, the correction is complete.
/// </summary>
public sealed record OnePathMethod : KitMethod
{
    private protected override ErrorModel Model => ErrorModel.OnePath;

    private protected override string[] Parameters => ["S11", "S21"];

    private protected override Solution Solve(StandardSet measured, string[] parameters)
    {
        IReadOnlyList<double> frequencies = measured.Frequencies;
        var port = new OnePortSolution(measured, Kit, 0, parameters[0]);
        TwoPort[] raw = measured.Thru!.AsTwoPort(parameters, frequencies), thru = Kit.ThruAt(frequencies);
        Complex[]? isolation = measured.Isolation?.Trace(parameters[1], frequencies);
        DriveErrors[] errors = [.. raw.Select((s, k) => DriveErrors.Solve(port.Errors[k], s, thru[k], isolation?[k] ?? 0, switchTerm: 0))];
        return errors.All(point => point.IsUsable)
            ? new([.. errors.Select(point => point.Values)], [.. port.Doubts, .. DriveErrors.Doubts(errors)])
            : throw new InputException($"{measured.Thru.Name}: the thru, or its definition, passes nothing. Join the ports with it.");
    }

    /// <summary>The first transmission that is recorded, and the reflection of the port that drives it.</summary>
    private protected override string[] ParametersAmong(IReadOnlyList<string> recorded)
    {
        string[] names = [.. recorded.Select(name => name.ToUpperInvariant())];
        string passed = names.FirstOrDefault(name => name is ['S', var to, var from] && to != from) ?? "S21";
        string[] needed = [$"S{passed[2]}{passed[2]}", passed];
        return needed.All(names.Contains) ? needed : throw new InputException(
            $"A one-path calibration needs {needed[0]} and {passed}, but the receiver measures {string.Join(", ", names)}. "
            + $"Give the receiver 'parameters: [{passed}, {needed[0]}]'.");
    }
}
