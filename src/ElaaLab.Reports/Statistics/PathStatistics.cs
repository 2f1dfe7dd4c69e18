using System.Numerics;

namespace ElaaLab.Reports.Statistics;

/// <summary>The statistics that come from an estimate's paths: the angular spreads, the K-factor and the share of diffuse power.</summary>
/// <param name="section">A recording whose estimate has paths.</param>
/// <param name="unexplained">The power that stands in for the diffuse multipath in the K-factor, where the estimate has none.</param>
internal sealed class PathStatistics(ReportSection section, double unexplained)
{
    /// <summary>A blocked element has lost over half of the amplitude.</summary>
    private const double MostLeakage = 0.25;

    /// <summary>A K-factor beyond 60 dB either way is rounding error.</summary>
    private const double LargestRatio = 1e6;

    private readonly ChannelEstimate estimate = section.Estimate!;
    private readonly ArrayGeometry geometry = section.Header.Geometry;
    private readonly bool isUpright = new ArrayLayout(section.Header.Geometry).IsUpright;

    /// <summary>A K-factor in dB, or null if one of the powers is next to nothing.</summary>
    public static double? Ratio(double steady, double rest) =>
        steady / rest is > 1 / LargestRatio and < LargestRatio ? Numbers.Decibels(steady / rest) : null;

    /// <summary>Adds the values at one element, with the paths' angles as they are from there.</summary>
    public LargeScaleParameters AddTo(LargeScaleParameters measured, int element) =>
        AddTo(measured, path => Power(path, element), path => (path.Position - geometry.Positions[element])?.Unit() ?? path.Direction);

    /// <summary>Adds the values for the array, from each path's mean power and its angles from the centre.</summary>
    public LargeScaleParameters AddTo(LargeScaleParameters measured, IReadOnlyList<int> elements) => elements.Count == 0
        ? measured
        : AddTo(measured, path => elements.Average(element => Power(path, element)), path => path.Direction);

    /// <summary>sqrt(-2 ln |Σ P exp(j φ) / Σ P|), as in 3GPP TR 38.901, annex A.1.</summary>
    private static double? CircularSpread(double[] powers, IEnumerable<double> angles)
    {
        double resultant = powers.Zip(angles, Complex.FromPolarCoordinates).Aggregate(Complex.Add).Magnitude / powers.Sum();
        return resultant > 0 ? Math.Sqrt(Math.Max(0, -2 * Math.Log(resultant))) : null;
    }

    private LargeScaleParameters AddTo(LargeScaleParameters measured, Func<int, double> power, Func<PathEstimate, Point3> direction)
    {
        double[] powers = [.. Enumerable.Range(0, estimate.Paths.Count).Select(power)];
        Point3[] directions = [.. estimate.Paths.Select(direction)];
        double direct = powers.Where((_, path) => estimate.Paths[path].LineOfSight).Sum(), all = powers.Sum();
        return measured with
        {
            AngularSpread = isUpright ? null : CircularSpread(powers, directions.Select(d => Math.Atan2(d.Y, d.X))),
            ElevationSpread = estimate.Paths.All(path => path.Elevation is not null)
                ? CircularSpread(powers, directions.Select(d => Math.Atan2(d.Z, double.Hypot(d.X, d.Y))))
                : null,
            KFactor = Ratio(direct, all - direct + (estimate.Diffuse?.Power ?? unexplained)),
            DiffuseShare = estimate.Diffuse?.Power / (all + estimate.Diffuse?.Power),
        };
    }

    /// <summary>A path's power at an element: that of its spherical wave and taper where it is seen, and what leaks where not.</summary>
    private double Power(int index, int element)
    {
        PathEstimate path = estimate.Paths[index];
        double spreading = path.Position is { } source
            ? source.DistanceTo(geometry.Centre) / source.DistanceTo(geometry.Positions[element])
            : 1;
        double share = estimate.Snapshots.Count > 0
            ? estimate.Snapshots.Average(snapshot => snapshot.Visibility[index][element])
            : path.Visibility[element] + ((1 - path.Visibility[element]) * Leakage(path, element));
        return (path.Gain.Magnitude * spreading * path.TaperAt(element)).Squared() * share;
    }

    private static double Leakage(PathEstimate path, int element) =>
        path is { Amplitude.Count: > 0, AmplitudeVariance.Count: > 0 }
        && path.Amplitude[element].Power() - path.AmplitudeVariance[element] is > 0 and var left
            ? Math.Min(left, MostLeakage)
            : 0;
}
