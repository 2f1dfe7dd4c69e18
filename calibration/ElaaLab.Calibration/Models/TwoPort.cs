namespace ElaaLab.Calibration.Models;

/// <summary>The four S-parameters at one frequency, in Touchstone's order.</summary>
internal readonly record struct TwoPort(Complex S11, Complex S21, Complex S12, Complex S22)
{
    public static readonly string[] Names = ["S11", "S21", "S12", "S22"];

    /// <summary>The same network seen from port 2.</summary>
    public TwoPort Flipped => new(S22, S12, S21, S11);

    public Complex this[int index] => index switch { 0 => S11, 1 => S21, 2 => S12, _ => S22 };

    /// <summary>What the analyser would have measured if its idle port reflected nothing.</summary>
    /// <param name="forward">a2 / b2 while port 1 drives.</param>
    /// <param name="reverse">a1 / b1 while port 2 drives.</param>
    public TwoPort WithoutSwitchTerms(Complex forward, Complex reverse)
    {
        Complex across = S12 * S21, loop = 1 - (across * forward * reverse);
        return new(
            (S11 - (across * forward)) / loop,
            S21 * (1 - (S22 * forward)) / loop,
            S12 * (1 - (S11 * reverse)) / loop,
            (S22 - (across * reverse)) / loop);
    }
}
