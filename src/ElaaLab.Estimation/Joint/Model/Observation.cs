using System.Numerics;

namespace ElaaLab.Estimation.Joint.Model;

/// <summary>
/// The channel as the estimator works on it: averaged over snapshots, scaled to unit mean power and laid out by blocks of
/// elements. Offsets and sources are referred to the centre of the measured elements.
/// </summary>
internal sealed class Observation
{
    public Observation(MeanSweeps sweeps, ArrayGeometry geometry)
    {
        Band = new Band(sweeps.Frequencies);
        Means = sweeps;
        Looks = sweeps.Looks;
        Measured = sweeps.Elements;
        Frame = new ArrayFrame(Array.ConvertAll(Measured, n => geometry.Positions[n]), Band.Wavelength);
        Offsets = [.. geometry.Positions.Select(p => p - Frame.Centre)];
        Aperture = 2 * Measured.Max(n => Offsets[n].Length);
        (X, Y, Z) = (ByBlock(p => p.X), ByBlock(p => p.Y), ByBlock(p => p.Z));
        MeanLooks = Measured.Average(n => Looks.ByElement()[n]);
        Energy = new Lanes[BlockCount];
        SumEnergy();
    }

    public MeanSweeps Means { get; }

    public Band Band { get; }

    public ArrayFrame Frame { get; }

    /// <summary>The indices of the elements that have data.</summary>
    public int[] Measured { get; }

    /// <summary>Each element's place, relative to the frame's centre.</summary>
    public Point3[] Offsets { get; }

    /// <summary>The diameter of the measured part of the array.</summary>
    public double Aperture { get; }

    public Lanes[] X { get; }

    public Lanes[] Y { get; }

    public Lanes[] Z { get; }

    /// <summary>The number of snapshots in each element's mean; 0 for missing elements and padding.</summary>
    public Lanes[] Looks { get; }

    /// <summary>The mean of <see cref="Looks"/> over the measured elements.</summary>
    public double MeanLooks { get; }

    /// <summary>The energy of each element's mean sweep.</summary>
    public Lanes[] Energy { get; }

    public int Elements => Offsets.Length;

    public int BlockCount => Looks.Length;

    /// <summary>The number of complex values in the mean sweeps.</summary>
    public double Size => (double)Measured.Length * Band.Count;

    /// <summary>The mean sweeps of a block of elements.</summary>
    public Span<ComplexLanes> Sweeps(int block) => Means.Samples.AsSpan(block * Band.Count, Band.Count);

    /// <summary>1 for the elements of a block that have data, else 0.</summary>
    public Lanes Present(int block) => Vector.Min(Looks[block], Lanes.One);

    /// <summary>The offsets of a block of elements, times a vector.</summary>
    public Lanes Along(int block, Point3 axis) => (X[block] * axis.X) + (Y[block] * axis.Y) + (Z[block] * axis.Z);

    public Lanes SquaredOffset(int block) => (X[block] * X[block]) + (Y[block] * Y[block]) + (Z[block] * Z[block]);

    /// <summary>How far apart two sources are in direction, as far as the array can tell, in widths of its beam.</summary>
    public double BeamwidthsApart(Source first, Source second)
    {
        double apart = 0;
        for (int axis = 0; axis < Frame.Rank; axis++)
        {
            apart = Math.Max(apart, Math.Abs(Frame.Axes[axis].Dot(first.Direction - second.Direction)));
        }

        return apart * Aperture / Band.Wavelength;
    }

    /// <summary>Brings <see cref="Energy"/> up to date with the sweeps.</summary>
    public void SumEnergy()
    {
        for (int block = 0; block < BlockCount; block++)
        {
            Lanes sum = Lanes.Zero;
            foreach (ref ComplexLanes tone in Sweeps(block))
            {
                sum += tone.Power;
            }

            Energy[block] = sum;
        }
    }

    private Lanes[] ByBlock(Func<Point3, double> coordinate)
    {
        var lanes = new Lanes[BlockCount];
        Span<double> values = lanes.ByElement();
        for (int n = 0; n < values.Length; n++)
        {
            values[n] = coordinate(Offsets[Math.Min(n, Elements - 1)]);
        }

        return lanes;
    }
}
