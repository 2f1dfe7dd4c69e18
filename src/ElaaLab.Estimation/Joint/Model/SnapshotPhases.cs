using System.Numerics;

namespace ElaaLab.Estimation.Joint.Model;

/// <summary>
/// Finds a phase that all elements share but that changes between snapshots, as drift does. Averaging over it would shrink every gain.
/// </summary>
internal static class SnapshotPhases
{
    /// <summary>A turn is real if it is this many standard errors from none.</summary>
    private const double Significant = 6;

    /// <summary>A turn of less than this many radians costs the gains under 0.01 %.</summary>
    private const double Harmless = 0.02;

    /// <summary>The scatter among fewer elements than this gives no usable standard error.</summary>
    private const int FewestElements = 8;

    /// <summary>The factors that bring each snapshot into phase with the first, or null if all are in phase already.</summary>
    /// <param name="channel">The channel.</param>
    /// <param name="shrink">A scale at which products of samples stay finite.</param>
    public static Complex[]? Corrections(ChannelData channel, double shrink)
    {
        var corrections = new Complex[channel.Snapshots];
        Array.Fill(corrections, Complex.One);
        bool turned = false;
        for (int snapshot = 1; snapshot < corrections.Length; snapshot++)
        {
            (double turn, double error) = Turn(channel, snapshot, shrink);
            if (error < 1 / Significant)
            {
                corrections[snapshot] = Complex.FromPolarCoordinates(1, -turn);
                turned |= Math.Abs(turn) > Math.Max(Harmless, Significant * error);
            }
        }

        return turned ? corrections : null;
    }

    /// <summary>A snapshot's phase against the first, with a standard error from how far the elements disagree.</summary>
    private static (double Turn, double Error) Turn(ChannelData channel, int snapshot, double shrink)
    {
        var products = new Complex[channel.Geometry.Count];
        for (int n = 0; n < products.Length; n++)
        {
            Span<Complex> first = channel.Sweep(0, n), later = channel.Sweep(snapshot, n);
            for (int k = 0; k < first.Length; k++)
            {
                Complex product = Complex.Conjugate(first[k].Times(shrink)) * later[k].Times(shrink);
                products[n] += Complex.IsFinite(product) ? product : 0;
            }
        }

        Complex sum = products.Aggregate(Complex.Add), along = Complex.FromPolarCoordinates(1, -sum.Phase);
        double across = Math.Sqrt(products.Sum(product => Math.Pow((product * along).Imaginary, 2)));
        return (sum.Phase, products.Count(product => product != 0) < FewestElements ? double.PositiveInfinity : across / sum.Magnitude);
    }
}
