namespace ElaaLab.Calibration.Models;

/// <summary>The twelve-term error model at one frequency. Switch terms, where known, are taken off first.</summary>
internal readonly record struct TwoPortErrors(DriveErrors Forward, DriveErrors Reverse)
{
    public static readonly string[] Names =
        [.. DriveErrors.Names.Select(name => "forward_" + name), .. DriveErrors.Names.Select(name => "reverse_" + name)];

    public Complex[] Values => [.. Forward.Values, .. Reverse.Values];

    public static TwoPortErrors From(ReadOnlySpan<Complex> values) =>
        new(DriveErrors.From(values), DriveErrors.From(values[DriveErrors.Names.Length..]));

    /// <summary>
    /// Of <paramref name="isolation"/> and <paramref name="switchTerms"/>, S21 is the forward term and S12 the reverse one.
    /// </summary>
    public static TwoPortErrors Solve(
        PortErrors port1, PortErrors port2, TwoPort measured, TwoPort thru, TwoPort isolation, TwoPort switchTerms)
    {
        TwoPort raw = measured.WithoutSwitchTerms(switchTerms.S21, switchTerms.S12);
        return new(
            DriveErrors.Solve(port1, raw, thru, isolation.S21, switchTerms.S21),
            DriveErrors.Solve(port2, raw.Flipped, thru.Flipped, isolation.S12, switchTerms.S12));
    }

    /// <summary>The two drives give the outgoing waves B for two sets of incoming waves A, so S = B / A.</summary>
    public TwoPort Correct(TwoPort measured)
    {
        TwoPort raw = measured.WithoutSwitchTerms(Forward.SwitchTerm, Reverse.SwitchTerm);
        var (f, r) = (Forward.Waves(raw), Reverse.Waves(raw.Flipped));
        Complex determinant = (f.NearIn * r.NearIn) - (f.FarIn * r.FarIn);
        return new(
            ((f.NearOut * r.NearIn) - (r.FarOut * f.FarIn)) / determinant,
            ((f.FarOut * r.NearIn) - (r.NearOut * f.FarIn)) / determinant,
            ((r.FarOut * f.NearIn) - (f.NearOut * r.FarIn)) / determinant,
            ((r.NearOut * f.NearIn) - (f.FarOut * r.FarIn)) / determinant);
    }
}
