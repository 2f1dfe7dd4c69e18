namespace ElaaLab.Estimation.Joint.Model;

/// <summary>
/// The channel y as the estimator works on it: averaged over snapshots and scaled to unit mean power. Offsets and sources are
/// referred to the centre of the measured elements.
/// </summary>
internal sealed record Observation
{
    public Observation(MeanSweeps sweeps, ArrayGeometry geometry, SourceBox? box = null)
    {
        (Means, Band, Looks, Measured) = (sweeps, sweeps.Band, sweeps.Looks, sweeps.Elements);
        Frame = new ArrayFrame(Array.ConvertAll(Measured, n => geometry.Positions[n]), Band.Wavelength);
        if (box is not null)
        {
            Frame.Face(box);
            Region = Region.Of(box, Frame);
        }

        Offsets = [.. geometry.Positions.Select(p => p - Frame.Centre)];
        Aperture = 2 * Measured.Max(n => Offsets[n].Length);
        (X, Y, Z) = (Along(new(1, 0, 0)), Along(new(0, 1, 0)), Along(new(0, 0, 1)));
        SquaredOffsets = (X * X) + (Y * Y) + (Z * Z);
        Coordinates = [.. Frame.Axes.Take(Frame.Rank).Select(axis => Array.ConvertAll(Offsets, axis.Dot))];
        Present = Looks.Min(1);
        MeanLooks = Looks.Sum() / Measured.Length;
        (Sweeps, Energy) = (sweeps.Samples, sweeps.Samples.Energy());
    }

    public MeanSweeps Means { get; }

    public Band Band { get; }

    public ArrayFrame Frame { get; }

    /// <summary>Where the user said that the sources are, if anywhere.</summary>
    public Region? Region { get; }

    /// <summary>The indices of the elements that have data.</summary>
    public int[] Measured { get; }

    /// <summary>1 for the elements that have data, else 0.</summary>
    public RealVector Present { get; }

    /// <summary>Each element's place, relative to the frame's centre.</summary>
    public Point3[] Offsets { get; }

    /// <summary>The offsets along each axis that the array spans.</summary>
    public double[][] Coordinates { get; }

    /// <summary>The diameter of the measured part of the array.</summary>
    public double Aperture { get; }

    public RealVector X { get; }

    public RealVector Y { get; }

    public RealVector Z { get; }

    public RealVector SquaredOffsets { get; }

    /// <summary>The number of snapshots in each element's mean; 0 for missing elements.</summary>
    public RealVector Looks { get; }

    /// <summary>The mean of <see cref="Looks"/> over the measured elements.</summary>
    public double MeanLooks { get; }

    public SweepMatrix Sweeps { get; init; }

    /// <summary>The energy of each of the <see cref="Sweeps"/>.</summary>
    public RealVector Energy { get; init; }

    /// <summary>The waves that have been taken out of the <see cref="Sweeps"/>.</summary>
    public Component[] Removed { get; private init; } = [];

    /// <summary>The energy that went with them, over all snapshots.</summary>
    public double RemovedEnergy { get; private init; }

    public int Elements => Offsets.Length;

    public int BlockCount => Looks.Blocks.Length;

    /// <summary>The number of complex values in the mean sweeps.</summary>
    public double Size => (double)Measured.Length * Band.Count;

    /// <summary>The angle in radians that the array resolves when it faces the source.</summary>
    public double Beamwidth => Band.Wavelength / Aperture;

    /// <summary>
    /// One over the least range. Nearer the centre than a tenth of a wavelength a source has no direction, and refinement runs away.
    /// </summary>
    public double MostCurvature => 10 / Band.Wavelength;

    /// <summary>The data with some waves taken out.</summary>
    public Observation Less(Component[] waves)
    {
        SweepMatrix rest = Sweeps.Less(waves, Present);
        RealVector lost = Sweeps.Energy() - rest.Energy();
        return this with
        {
            Sweeps = rest,
            Energy = Energy - lost,
            Removed = [.. Removed, .. waves],
            RemovedEnergy = RemovedEnergy + lost.Dot(Looks),
        };
    }

    /// <summary>Whether a source is in the user's box, or there is none.</summary>
    public bool Allows(Source source) => Region?.Holds(source, this) ?? true;

    /// <summary>Each element's offset along an axis.</summary>
    public RealVector Along(Point3 axis) => RealVector.Of(Array.ConvertAll(Offsets, axis.Dot), padding: axis.Dot(Offsets[^1]));

    /// <summary>How far apart two sources are in direction, as far as the array can tell, in widths of its beam.</summary>
    public double BeamwidthsApart(Source first, Source second)
    {
        double apart = 0;
        for (int axis = 0; axis < Frame.Rank; axis++)
        {
            apart = Math.Max(apart, Math.Abs(Frame.Axes[axis].Dot(first.Direction - second.Direction)));
        }

        return apart / Beamwidth;
    }
}
