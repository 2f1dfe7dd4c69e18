namespace ElaaLab.Calibration.Models;

/// <summary>
/// Thru-reflect-line at one frequency (Engen and Hoer, IEEE Trans. MTT 27, 1979). In transfer matrices, the line times the inverse of
/// the thru is X diag(L, 1 / L) X^-1, so its eigenvectors are the columns of port 1's error box X, up to one factor that the reflect
/// fixes.
/// </summary>
/// <param name="Port1">The errors of the first port, up to its end of the thru.</param>
/// <param name="Port2">Those of the second.</param>
/// <param name="Line">L, the line's transmission over the thru's.</param>
/// <param name="Reflect">The reflect's reflection.</param>
internal readonly record struct TrlPoint(PortErrors Port1, PortErrors Port2, Complex Line, Complex Reflect)
{
    /// <param name="thru">The raw thru, without switch terms.</param>
    /// <param name="line">The raw line, without switch terms.</param>
    /// <param name="reflect">The raw reflect at each port.</param>
    /// <param name="passed">The thru's true transmission.</param>
    /// <param name="expected">The reflect's reflection, to within 90 degrees.</param>
    public static TrlPoint Solve(TwoPort thru, TwoPort line, (Complex Port1, Complex Port2) reflect, Complex passed, Complex expected)
    {
        Transfer t = Transfer.Of(thru), m = Transfer.Of(line).Times(t.Inverse);
        Complex half = (m.A - m.D) / 2, root = Complex.Sqrt((half * half) + (m.B * m.C));

        // X is [1, e00; c, 1] diag(a, 1), and port 2's box is diag(1 / a, 1) w. The product of the two source matches is -c w.B / w.D.
        (Complex E00, Complex C, Transfer W) Boxes(Complex r) =>
            (-m.B / (half + r), m.C / (half + r), new Transfer(half + r, m.B, -m.C, half + r).Times(t));

        // The other root turns each source match into its inverse, so the right one is that of passive ports.
        root = (half + root).Magnitude >= (half - root).Magnitude ? root : -root;
        var (e00, c, w) = Boxes(root);
        if ((c * w.B / w.D).Magnitude > 1)
        {
            (e00, c, w) = Boxes(root = -root);
        }

        Complex e33 = -w.C / w.D, p = w.A / w.D, q = w.B / w.D;
        Complex timesA = (reflect.Port1 - e00) / (1 - (c * reflect.Port1)), overA = (reflect.Port2 - e33) / (p + (q * reflect.Port2));
        Complex gamma = Complex.Sqrt(timesA * overA) * passed;
        gamma *= (gamma / expected).Real < 0 ? -1 : 1;

        // So far the reference plane is the thru's middle. Half the thru, there and back, comes off each port.
        Complex a = timesA * passed / gamma;
        return new(
            new(e00, -c * a / passed, a * (1 - (c * e00)) / passed),
            new(e33, q / a / passed, (p + (q * e33)) / a / passed),
            ((m.A + m.D) / 2) + root,
            gamma);
    }

    /// <summary>The matrix [A, B; C, D] that gives the waves (b1, a1) from (a2, b2).</summary>
    private readonly record struct Transfer(Complex A, Complex B, Complex C, Complex D)
    {
        public Transfer Inverse => new(D / Determinant, -B / Determinant, -C / Determinant, A / Determinant);

        private Complex Determinant => (A * D) - (B * C);

        public static Transfer Of(TwoPort s) => new(s.S12 - (s.S11 * s.S22 / s.S21), s.S11 / s.S21, -s.S22 / s.S21, 1 / s.S21);

        public Transfer Times(Transfer o) =>
            new((A * o.A) + (B * o.C), (A * o.B) + (B * o.D), (C * o.A) + (D * o.C), (C * o.B) + (D * o.D));
    }
}
