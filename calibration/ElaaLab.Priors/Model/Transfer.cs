namespace ElaaLab.Priors;

/// <summary>The weights of going from a blocked (B) or visible (V) element to a blocked or visible one further on.</summary>
internal readonly record struct Transfer(double BB, double BV, double VB, double VV)
{
    public static Transfer Identity => new(1, 0, 0, 1);

    public double Trace => BB + VV;

    public double Sum => BB + BV + VB + VV;

    public double this[bool from, bool to] => from ? (to ? VV : VB) : (to ? BV : BB);

    public static Transfer operator *(Transfer a, Transfer b) =>
        new((a.BB * b.BB) + (a.BV * b.VB), (a.BB * b.BV) + (a.BV * b.VV), (a.VB * b.BB) + (a.VV * b.VB), (a.VB * b.BV) + (a.VV * b.VV));

    /// <summary>One element's bias and its edge to the next.</summary>
    public static Transfer Step(double beta, double gamma) =>
        new(Math.Exp(gamma - beta), Math.Exp(gamma + beta), Math.Exp(beta - gamma), Math.Exp(-beta - gamma));

    /// <summary>Weighs the state that is left.</summary>
    public Transfer Given(Evidence evidence) =>
        new(BB * evidence.Blocked, BV * evidence.Blocked, VB * evidence.Visible, VV * evidence.Visible);

    public Transfer Scaled(double factor) => new(BB * factor, BV * factor, VB * factor, VV * factor);
}
