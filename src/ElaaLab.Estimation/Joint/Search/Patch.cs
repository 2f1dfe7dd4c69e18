namespace ElaaLab.Estimation.Joint.Search;

/// <summary>
/// A few neighbouring elements: a sub-aperture so small that a wave has one delay over it and every direction can be tried.
/// Trial sources that start here are referred to its centre and its axes.
/// </summary>
internal sealed class Patch
{
    /// <summary>A cell spans this phase, in radians, over one standard deviation of the aperture.</summary>
    private const double PhaseStep = 0.9;

    /// <summary>A patch's radius is at most this many delay resolutions, so that one delay serves all its elements.</summary>
    private const double MostRadius = 0.8;

    /// <summary>Cells that are too many are enlarged in steps of this factor.</summary>
    private const double Coarsening = 1.25;

    /// <summary>Fewer elements than this give no useful direction, and more cells than this take too long for each patch.</summary>
    private const int FewestElements = 4, MostCells = 20_000;

    private readonly Observation data;
    private readonly Point3[] axes;

    private Patch(Observation data, int[] elements)
    {
        this.data = data;
        Elements = elements;
        Point3[] places = Array.ConvertAll(elements, n => data.Offsets[n]);
        Centre = ArrayFrame.Mean(places);
        Radius = Math.Max(places.Max(Centre.DistanceTo), 1e-3 * data.Aperture);
        axes = data.Frame.Rank == 2 ? AxesInPlane(places) : [.. data.Frame.Axes];
    }

    public int[] Elements { get; }

    public Point3 Centre { get; }

    public double Radius { get; }

    /// <summary>Cuts the measured elements into patches, by halving the widest way.</summary>
    public static List<Patch> Cover(Observation data, int mostElements)
    {
        List<Patch> patches = [];
        void Cut(int[] elements)
        {
            var patch = new Patch(data, elements);
            bool small = elements.Length <= mostElements && patch.Radius <= MostRadius * data.Band.Resolution
                && patch.AllSources().PartsFor(patch.ResolutionOf(elements)) <= MostCells;
            if (small || elements.Length < 2 * FewestElements)
            {
                patches.Add(patch);
                return;
            }

            Point3 widest = data.Frame.Rank == 3
                ? data.Offsets[elements.MaxBy(n => patch.Centre.DistanceTo(data.Offsets[n]))] - patch.Centre
                : patch.axes[0];
            Array.Sort(Array.ConvertAll(elements, n => data.Offsets[n].Dot(widest)), elements);
            Cut(elements[..(elements.Length / 2)]);
            Cut(elements[(elements.Length / 2)..]);
        }

        Cut([.. data.Measured]);
        return patches;
    }

    /// <summary>Every direction and range, as finely as the patch resolves them.</summary>
    public Cells Grid(bool converging) => SplitWithin(AllSources(converging), ResolutionOf(Elements), MostCells);

    /// <summary>Splits cells to a resolution, or as near to it as keeps their number within a limit.</summary>
    public static Cells SplitWithin(Cells cells, Cell resolution, int limit)
    {
        while (cells.PartsFor(resolution) > Math.Max(1, limit / Math.Max(1, cells.Centres.Length)))
        {
            resolution = new(
                Coarsening * resolution.U, Coarsening * resolution.V, Coarsening * resolution.W, Coarsening * resolution.Curvature);
        }

        return cells.Split(resolution);
    }

    /// <summary>The size of cell that some elements can tell apart.</summary>
    public Cell ResolutionOf(ReadOnlySpan<int> elements)
    {
        Span<double> sums = stackalloc double[4], squares = stackalloc double[4], sizes = stackalloc double[4];
        foreach (int n in elements)
        {
            Point3 offset = data.Offsets[n] - Centre;
            for (int axis = 0; axis < 4; axis++)
            {
                double lever = axis < 3 ? offset.Dot(axes[axis]) : offset.Dot(offset) / 2;
                sums[axis] += lever;
                squares[axis] += lever * lever;
            }
        }

        for (int axis = 0; axis < 4; axis++)
        {
            double mean = sums[axis] / elements.Length;
            sizes[axis] = PhaseStep / (data.Band.Carrier * Math.Sqrt(Math.Max(1e-60, (squares[axis] / elements.Length) - (mean * mean))));
        }

        return new(sizes[0], sizes[1], sizes[2], sizes[3]);
    }

    /// <summary>The source in the middle of a cell, seen from the patch's centre.</summary>
    public Source SourceAt(Cell cell, double delay)
    {
        double rest = data.Frame.Rank == 3 ? cell.W : Math.Sqrt(Math.Max(0, 1 - (cell.U * cell.U) - (cell.V * cell.V)));
        return new((axes[0] * cell.U) + (axes[1] * cell.V) + (axes[2] * rest), cell.Curvature, delay);
    }

    public Beamformer BeamformerFor(Cells cells, double wavelength) =>
        new(Array.ConvertAll(cells.Centres, cell => SourceAt(cell, 0)), wavelength);

    /// <summary>One cell that holds all directions, and all ranges beyond two diameters of the patch.</summary>
    private Cells AllSources(bool converging = false)
    {
        double nearest = Math.Max(4 * Radius, 2 * data.Band.Wavelength);
        int rank = data.Frame.Rank;
        return new([new Cell(0, 0, 0, (converging ? -0.5 : 0.5) / nearest)], new Cell(2, rank > 1 ? 2 : 0, rank > 2 ? 2 : 0, 1 / nearest));
    }

    /// <summary>An arc of a ring resolves direction well along itself and poorly across, so its cells must lie that way.</summary>
    private Point3[] AxesInPlane(Point3[] places)
    {
        Point3 normal = data.Frame.Axes[2], along = new ArrayFrame(places, data.Band.Wavelength).Axes[0];
        along = (along - (normal * normal.Dot(along)) + (data.Frame.Axes[0] * 1e-9)).Unit();
        return [along, normal.Cross(along), normal];
    }
}
