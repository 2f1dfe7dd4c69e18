using System.Numerics;

namespace ElaaLab.Estimation.Joint.Fitting;

/// <summary>
/// Keeps sources in the plane of a ring or an arc unless the data clearly lifts them out. On the part of an arc that a beam lights, a
/// far and high source makes almost the same wave as a near one in the plane. A real antenna's phase pattern then decides between
/// them, and a free fit ends metres above the bench.
/// </summary>
internal static class PlaneConstraint
{
    /// <summary>The smooth error of phase, in radians rms, that a real antenna and bench are allowed.</summary>
    public const double PhaseError = 0.05;

    /// <summary>Lifting a source must gain more than an error of this many times that size would.</summary>
    private const double Allowed = 4;

    /// <summary>A wave from the plane is not even tried if it differs by more than this many radians rms.</summary>
    private const double Unlike = 1;

    private const int Steps = 20;

    /// <summary>The fit with each distorted path held in the plane, if it fits almost as well from there.</summary>
    public static Fit Apply(Fit fit)
    {
        foreach (int l in fit.Indices.Where(_ => fit.Problem.IsFlatCurve))
        {
            FittedPath path = fit.Paths[l];
            if (!path.IsHeldInPlane && MayBeMisled(fit, l) && NearestInPlane(fit.Data, path) is var (source, gap))
            {
                FittedPath held = path with
                {
                    Wave = path.Wave.From(fit.Problem, source with { Length = source.Length + gap }),
                    Gain = path.Gain * Complex.FromPolarCoordinates(1, -fit.Data.Band.Carrier * gap),
                    IsHeldInPlane = true,
                };
                Fit flat = Refiner.Refine(fit.With(l, held));
                double allowance = fit.Problem.PathCost + (Math.Pow(Allowed * PhaseError, 2) * fit.GainInformation(l));
                fit = flat.Cost < fit.Cost + allowance ? flat : fit;
            }
        }

        return fit;
    }

    /// <summary>The fit with its sources free again, if no path is then distorted: such data is good enough to decide.</summary>
    public static Fit ReleaseIfClean(Fit fit)
    {
        if (!fit.Paths.Any(path => path.IsHeldInPlane))
        {
            return fit;
        }

        Fit released = Refiner.Refine(fit.Released());
        return released.Indices.Any(released.IsDistorted) ? fit : released;
    }

    /// <summary>With few tones a misfit passes for noise, so any path counts then, and not only a distorted one.</summary>
    private static bool MayBeMisled(Fit fit, int path) => fit.IsDistorted(path) || fit.Data.Band.Count < DiffuseFit.EnoughTones;

    /// <summary>
    /// Minimises the variance of the difference in distance, weighted by the power received, over sources in the plane. Distances do
    /// not wrap as phases do, so Gauss-Newton converges from afar. Returns the source and the mean difference, if they are alike.
    /// </summary>
    private static (Source Source, double Gap)? NearestInPlane(Observation data, FittedPath path)
    {
        RealVector weights = path.Wave.Match.Power() * path.Mean.Power();
        weights *= 1 / weights.Sum();
        RealVector Gaps(Source source) => path.Wave.Excess - Wavefront.Of(data, source).Excess;
        RealVector Centred(RealVector values) => values + -values.Dot(weights);
        double Dot(RealVector a, RealVector b) => (a * b).Dot(weights);
        Source Moved(Source source, double turn, double bend) => new(
            data.Frame.InPlane(source.Direction + (data.Frame.Axes[2].Cross(source.Direction) * turn)),
            source.Curvature + (bend / data.Aperture),
            source.Length);

        const double Difference = 1e-6, LongestStep = 0.3;
        Source nearest = Moved(path.Source, 0, 0);
        for (int step = 0; step < Steps; step++)
        {
            RealVector error = Centred(Gaps(nearest));
            RealVector a = (error - Centred(Gaps(Moved(nearest, Difference, 0)))) * (1 / Difference);
            RealVector b = (error - Centred(Gaps(Moved(nearest, 0, Difference)))) * (1 / Difference);
            double[] move = new Cholesky([Dot(a, a), 0, Dot(a, b), Dot(b, b)], 2).Solve([Dot(a, error), Dot(b, error)]);
            double share = Math.Min(1, LongestStep / double.Hypot(move[0], move[1]));
            nearest = Moved(nearest, share * move[0], share * move[1]);
        }

        RealVector left = Centred(Gaps(nearest));
        bool alike = data.Band.Carrier * Math.Sqrt(Dot(left, left)) < Unlike;
        return alike ? (nearest, Gaps(nearest).Dot(weights)) : null;
    }
}
