namespace ElaaLab.Estimation.Joint.Search;

/// <summary>
/// Focuses the whole array on every point of its near field: the sum over tones of |sum of y_n exp(j k |p - p_n|)|^2. On a sparse
/// array no patch is far from a near source, and each has many grating lobes, so only the whole aperture can find it.
/// </summary>
internal sealed class BackProjection
{
    /// <summary>An array is sparse if its elements are this many wavelengths apart.</summary>
    private const double Sparse = 0.75;

    /// <summary>Without a box, the grid reaches this many apertures from the centre. Patches find what is farther.</summary>
    private const double Reach = 1.25;

    /// <summary>A cell spans this phase, in radians rms over the array, which costs a peak about a third of its power.</summary>
    private const double PhaseStep = 1.3;

    /// <summary>The most points times elements times tones (a tenth of a second), and the most points (for memory).</summary>
    private const double MostWork = 2e8, MostPoints = 1.5e6;

    /// <summary>So many tones across the band tell a source from its grating lobes.</summary>
    private const int MostTones = 4;

    /// <summary>The best cells are cut into three along each axis and scored again, and the best few of those are proposed.</summary>
    private const int CellsRefined = 64, Proposed = 4;

    /// <summary>A box is cut evenly once it needs no more than so many cells along each axis; and so many elements stand for all.</summary>
    private const int MostParts = 6, SampledElements = 16;

    private readonly Observation data;
    private readonly int[] tones;
    private readonly List<Voxel> voxels;
    private readonly Beamformer[] beamformers;

    private BackProjection(Observation data, int[] tones, List<Voxel> voxels)
    {
        (this.data, this.tones, this.voxels) = (data, tones, voxels);
        beamformers = BeamformersFor(voxels);
    }

    public static bool IsSparse(Problem problem) => problem.Neighbours.Spacing >= Sparse * problem.Data.Band.Wavelength;

    /// <summary>The search for a sparse array that is small enough, or null. A ring or an arc may get only its own plane.</summary>
    public static BackProjection? For(Problem problem)
    {
        Observation data = problem.Data;
        if (!IsSparse(problem))
        {
            return null;
        }

        int count = Math.Min(MostTones, data.Band.Count), rank = data.Frame.Rank;
        int[] tones = [.. Enumerable.Range(0, count).Select(i => ((2 * i) + 1) * data.Band.Count / (2 * count))];
        double reach = Reach * data.Aperture, across = rank > 1 ? reach : 0;
        (double[] low, double[] high) = data.Region ?? new([-reach, -across, rank > 2 ? -reach : 0], [reach, across, reach]);
        var whole = new Voxel(
            new Point3(low[0] + high[0], low[1] + high[1], low[2] + high[2]) * 0.5,
            new Point3(high[0] - low[0], high[1] - low[1], high[2] - low[2]));
        double wavenumber = data.Band.Carrier + data.Band.Offsets[tones[^1]];
        double most = Math.Min(MostPoints, MostWork / (count * data.Measured.Length));
        List<Voxel>? grid = Grid(data, whole, wavenumber, most) ?? (problem.IsFlatCurve && low[2] == 0
            ? Grid(data, new(whole.Centre with { Z = 0 }, whole.Size with { Z = 0 }), wavenumber, most)
            : null);
        return grid is null ? null : new(data, tones, grid);
    }

    /// <summary>The sources on which a fit's residual focuses best.</summary>
    public IEnumerable<Source> Find(Fit fit, DelayProfiles profiles)
    {
        SweepMatrix residual = fit.Data.Sweeps.Less(fit.Explained(), data.Present);
        List<Voxel> finer = [.. Best(voxels, beamformers, residual, fit.Problem.Workers).SelectMany(voxel => voxel.Cut(3, 3, 3))];
        List<Voxel> peaks = [];
        foreach (Voxel voxel in Best(finer, BeamformersFor(finer), residual, fit.Problem.Workers))
        {
            if (peaks.Count < Proposed && !peaks.Exists(peak => peak.Centre.DistanceTo(voxel.Centre) < 3 * peak.Size.Length))
            {
                peaks.Add(voxel);
            }
        }

        return peaks.Select(peak => WithDelay(SourceAt(peak.Centre), profiles));
    }

    /// <summary>Cuts a box into cells that are smaller where the array resolves more; null if they would be too many.</summary>
    private static List<Voxel>? Grid(Observation data, Voxel whole, double wavenumber, double most)
    {
        Point3[] elements = [.. Enumerable.Range(0, SampledElements)
            .Select(i => data.Offsets[data.Measured[i * (data.Measured.Length - 1) / (SampledElements - 1)]])
            .Select(offset => new Point3(offset.Dot(data.Frame.Axes[0]), offset.Dot(data.Frame.Axes[1]), offset.Dot(data.Frame.Axes[2])))];
        List<(Voxel Box, Point3 Parts)> boxes = [];
        Stack<Voxel> open = new([whole]);
        for (double count = 0; open.TryPop(out Voxel box);)
        {
            // A step along an axis changes each element's distance by that part of its direction, and only their spread matters.
            Point3[] ways = Array.ConvertAll(elements, element => (box.Centre - element).Unit());
            int Parts(Func<Point3, double> axis)
            {
                double mean = ways.Average(axis), spread = Math.Sqrt(ways.Average(way => Math.Pow(axis(way) - mean, 2)));
                return (int)Math.Clamp(Math.Ceiling(wavenumber * spread * axis(box.Size) / PhaseStep), 1, int.MaxValue);
            }

            (int x, int y, int z) = (Parts(p => p.X), Parts(p => p.Y), Parts(p => p.Z));
            if (Math.Max(x, Math.Max(y, z)) > MostParts)
            {
                // All long sides are halved, since the spread along one of them may be small at the centre only.
                double longest = Math.Max(box.Size.X, Math.Max(box.Size.Y, box.Size.Z));
                int Halves(int parts, double size) => parts > MostParts || size > longest / 2 ? 2 : 1;
                box.Cut(Halves(x, box.Size.X), Halves(y, box.Size.Y), Halves(z, box.Size.Z)).ToList().ForEach(open.Push);
            }
            else if ((count += x * y * z) > most)
            {
                return null;
            }
            else
            {
                boxes.Add((box, new(x, y, z)));
            }
        }

        return [.. boxes.SelectMany(leaf => leaf.Box.Cut((int)leaf.Parts.X, (int)leaf.Parts.Y, (int)leaf.Parts.Z))];
    }

    private double WavelengthOf(int tone) => 2 * Math.PI / (data.Band.Carrier + data.Band.Offsets[tone]);

    private Source SourceAt(Point3 place)
    {
        Point3 way = (data.Frame.Axes[0] * place.X) + (data.Frame.Axes[1] * place.Y) + (data.Frame.Axes[2] * place.Z);
        return new(way.Length > 0 ? way.Unit() : data.Frame.Axes[0], Math.Min(1 / way.Length, data.MostCurvature), 0);
    }

    private Beamformer[] BeamformersFor(List<Voxel> cells)
    {
        Source[] sources = [.. cells.Select(cell => SourceAt(cell.Centre))];
        return Array.ConvertAll(tones, tone => new Beamformer(sources, WavelengthOf(tone)));
    }

    /// <summary>The cells with the most power, best first.</summary>
    private IEnumerable<Voxel> Best(List<Voxel> cells, Beamformer[] focus, SweepMatrix residual, Workers workers)
    {
        var powers = new float[tones.Length][];
        workers.For(tones.Length, 3.0 * cells.Count * data.Measured.Length, (first, end) =>
        {
            for (int i = first; i < end; i++)
            {
                int tone = tones[i];
                powers[i] = focus[i].Power(Array.ConvertAll(data.Measured, n => new Beamformer.Sample(
                    data.Offsets[n] * (1 / WavelengthOf(tone)), new((float)residual[n, tone].Real, (float)residual[n, tone].Imaginary))));
            }
        });

        var best = new PriorityQueue<int, float>();
        for (int cell = 0; cell < cells.Count; cell++)
        {
            float power = 0;
            foreach (float[] atTone in powers)
            {
                power += atTone[cell];
            }

            if (best.Count < CellsRefined)
            {
                best.Enqueue(cell, power);
            }
            else
            {
                best.EnqueueDequeue(cell, power);
            }
        }

        return best.UnorderedItems.OrderByDescending(item => item.Priority).Select(item => cells[item.Element]);
    }

    /// <summary>The source with the length at which the focused residual peaks.</summary>
    private Source WithDelay(Source source, DelayProfiles profiles)
    {
        RealVector excess = Wavefront.Of(data, source).Excess;
        ComplexVector phasors = ComplexVector.Cis(excess * -profiles.Carrier);
        double length = Enumerable.Range(2 * profiles.Grid.First, 2 * profiles.Grid.Count).Select(half => half * profiles.Grid.Spacing / 2)
            .MaxBy(delay => phasors.ConjugateTimes(profiles.At(excess + delay)).Dot(data.Present).Power());
        return source with { Length = length };
    }

    /// <summary>A box along the axes of the array's frame.</summary>
    private readonly record struct Voxel(Point3 Centre, Point3 Size)
    {
        /// <summary>Equal parts. A side of no length is not cut.</summary>
        public Voxel[] Cut(int xs, int ys, int zs)
        {
            (xs, ys, zs) = (Size.X > 0 ? xs : 1, Size.Y > 0 ? ys : 1, Size.Z > 0 ? zs : 1);
            Point3 part = new(Size.X / xs, Size.Y / ys, Size.Z / zs), first = Centre - ((Size - part) * 0.5);
            var parts = new Voxel[xs * ys * zs];
            for (int i = 0; i < parts.Length; i++)
            {
                parts[i] = new(first + new Point3(part.X * (i % xs), part.Y * (i / xs % ys), part.Z * (i / xs / ys)), part);
            }

            return parts;
        }
    }
}
