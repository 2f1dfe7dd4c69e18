using System.Numerics;
using System.Runtime.CompilerServices;

namespace ElaaLab.Reports.Analysis;

/// <summary>
/// Power by angle and delay: delay-and-sum beams of short sub-arrays through a Hann window, whose powers are averaged. All are aimed at the
/// point from which a direct or mirror path of that delay would come, so such a path of gain g is one spot that peaks at |g|².
/// </summary>
internal sealed class AngleDelaySpectrum
{
    /// <summary>Sub-arrays of this size have beams of 3.4 degrees, which one column a degree can show.</summary>
    private const double SubArrayInWavelengths = 24;

    private const int FewestInSubArray = 4, MostElements = 512;

    /// <summary>Angles times delays times elements: under a second's work.</summary>
    private const double MostWork = 6e7;

    /// <summary>The focus is kept while the range grows by this share.</summary>
    private const double SameFocus = 0.05;

    /// <summary>The range in metres that stands for a plane wave.</summary>
    private const double Far = 1e6;

    private readonly ChannelExcerpt excerpt;
    private readonly ArrayLayout layout;
    private readonly IReadOnlyList<PathEstimate> paths;
    private readonly DelayTransform transform;
    private readonly ElementExcerpt[][] subArrays;

    public AngleDelaySpectrum(ChannelExcerpt excerpt, ArrayLayout layout, IReadOnlyList<PathEstimate> paths)
    {
        (this.excerpt, this.layout, this.paths, transform) = (excerpt, layout, paths, excerpt.Transform);
        Window = DelayWindow.Around(excerpt.Profiles, transform);
        (Middle, Span) = layout.Angles(paths);
        ElementExcerpt[][] all = [.. SubArrays().Where(part => part.Length >= FewestInSubArray)];
        int affordable = (int)Math.Min(MostElements, MostWork / Columns / Window.Count);
        subArrays = all.Length == 0 ? [] : all.Thin(Math.Max(1, affordable / all.Max(part => part.Length)));
    }

    public DelayWindow Window { get; }

    /// <summary>The middle of the angles, which for a mast are elevations.</summary>
    public double Middle { get; }

    public double Span { get; }

    /// <summary>None if the elements are too far apart to form any.</summary>
    public int SubArrayCount => subArrays.Length;

    /// <summary>The path that ties delay to range. Without one, the beams are plane waves.</summary>
    public PathEstimate? Direct => paths.FirstOrDefault(path => path is { LineOfSight: true, Range: > 0, Length: not null });

    private int Columns => (int)Math.Round(double.RadiansToDegrees(Span));

    /// <summary>A path's angle and delay in the picture. A level row of elements takes a raised source for one nearer broadside.</summary>
    public (double Angle, double Delay) PlaceOf(PathEstimate path)
    {
        double turn = Math.IEEERemainder(path.Angle - Middle, 2 * Math.PI), elevation = path.Elevation ?? 0;
        double angle = layout.IsUpright ? elevation : Middle + (Span > Math.PI ? turn : Math.Asin(Math.Sin(turn) * Math.Cos(elevation)));
        double centre = (Window.First + (Window.Count / 2.0)) * transform.BinSeconds;
        return (angle, centre + Math.IEEERemainder(((path.Length ?? double.NaN) / Physics.SpeedOfLight) - centre, transform.Period));
    }

    /// <summary>The measured power and, if there is a fit, the model's and the residual's: each as [column][bin of the window].</summary>
    public double[][][] Scan(CancellationToken cancellation)
    {
        Channel[][] channels = [.. subArrays.Select(part => part.Select((element, i) => new Channel(
            layout.Geometry.Positions[element.Index] - layout.Geometry.Centre,
            2 * Math.Sin(Math.PI * (i + 0.5) / part.Length).Squared() / part.Length,
            transform.Response(element.Measured),
            excerpt.HasResidual ? transform.Response(element.Residual) : new Complex[transform.Bins])).ToArray())];
        (int First, int Count, double Range)[] focuses = [.. Focuses()];
        double[][][] pictures = [.. Enumerable.Range(0, 3)
            .Select(_ => Enumerable.Range(0, Columns).Select(_ => new double[Window.Count]).ToArray())];
        Complex[] measured = new Complex[Window.Count], residual = new Complex[Window.Count];
        for (int column = 0; column < Columns; column++)
        {
            cancellation.ThrowIfCancellationRequested();
            double angle = Middle + (Span * (((column + 0.5) / Columns) - 0.5));
            foreach (Channel[] part in channels)
            {
                Array.Clear(measured);
                Array.Clear(residual);
                foreach (var (first, count, range) in focuses)
                {
                    Point3 focus = layout.IsUpright ? Point3.FromPolar(range, 0, angle) : Point3.FromPolar(range, angle);
                    AddBeam(part, focus, first, measured.AsSpan(first, count), residual.AsSpan(first, count));
                }

                for (int bin = 0; bin < Window.Count; bin++)
                {
                    pictures[0][column][bin] += measured[bin].Power() / channels.Length;
                    pictures[1][column][bin] += (measured[bin] - residual[bin]).Power() / channels.Length;
                    pictures[2][column][bin] += residual[bin].Power() / channels.Length;
                }
            }
        }

        return excerpt.HasResidual ? pictures : pictures[..1];
    }

    /// <summary>Each response is moved by whole bins, and the rest of its delay is a phase at the middle of the band.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddBeam(Channel[] part, Point3 focus, int first, Span<Complex> measured, Span<Complex> residual)
    {
        double lowest = excerpt.Frequencies[0], halfBand = (excerpt.Frequencies[^1] - lowest) / 2, range = focus.Length;
        foreach (Channel channel in part)
        {
            double delay = (focus.DistanceTo(channel.Offset) - range) / Physics.SpeedOfLight;
            int shift = (int)Math.Round(delay / transform.BinSeconds), start = Window.First + first + shift;
            double turns = (lowest * delay) + (halfBand * (delay - (shift * transform.BinSeconds)));
            var steering = Complex.FromPolarCoordinates(channel.Weight, 2 * Math.PI * turns);
            for (int i = 0; i < measured.Length; i++)
            {
                int bin = (start + i) & (channel.Measured.Length - 1);
                measured[i] += steering * channel.Measured[bin];
                residual[i] += steering * channel.Residual[bin];
            }
        }
    }

    /// <summary>Stretches of the window, each with the range to focus on.</summary>
    private IEnumerable<(int First, int Count, double Range)> Focuses()
    {
        if (Direct is not { Range: { } nearest } direct)
        {
            return [(0, Window.Count, Far)];
        }

        double earliest = PlaceOf(direct).Delay;
        double RangeAt(int bin) => nearest + (Physics.SpeedOfLight * Math.Max(0, ((Window.First + bin) * transform.BinSeconds) - earliest));
        return Enumerable.Range(0, Window.Count).GroupBy(bin => Math.Round(Math.Log(RangeAt(bin) / nearest) / SameFocus))
            .Select(bins => (bins.First(), bins.Count(), nearest * Math.Exp(bins.Key * SameFocus)));
    }

    /// <summary>Equal stretches of neighbouring elements. Those of a planar array lie in its level rows.</summary>
    private IEnumerable<ElementExcerpt[]> SubArrays()
    {
        double wavelength = Physics.SpeedOfLight / excerpt.Frequencies[^1];
        Point3 At(ElementExcerpt element) => layout.Geometry.Positions[element.Index];
        ElementExcerpt[] measured = [.. excerpt.Elements.Where(element => element.Power > 0)];
        IEnumerable<ElementExcerpt[]> rows = layout.Topology == ArrayTopology.Mesh
            ? measured.GroupBy(e => Math.Round(4 * (At(e).Z - At(measured[0]).Z) / wavelength))
                .Select(row => row.OrderBy(e => layout.Extent.Y >= layout.Extent.X ? At(e).Y : At(e).X).ToArray())
            : [measured];
        return rows.SelectMany(row =>
        {
            int most = row.TakeWhile(e => At(e).DistanceTo(At(row[0])) <= SubArrayInWavelengths * wavelength).Count();
            return row.Groups((row.Length + most - 1) / most).Select(part => part.ToArray());
        });
    }

    /// <summary>An element's place about the centre, its weight in its sub-array, and its responses by delay.</summary>
    private sealed record Channel(Point3 Offset, double Weight, Complex[] Measured, Complex[] Residual);
}
