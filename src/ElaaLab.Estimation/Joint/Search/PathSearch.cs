namespace ElaaLab.Estimation.Joint.Search;

/// <summary>
/// Looks for one more path in what a fit leaves. A grid over direction, range and delay for the whole array would grow as
/// the cube of its size. So each patch is searched alone, which also finds paths that only part of the array sees, and the
/// strongest peaks are then followed outwards.
/// </summary>
internal sealed class PathSearch
{
    /// <summary>A distant source is at least this many apertures away.</summary>
    private const double Afar = 10;

    /// <summary>The most elements in a patch. More would detect weaker paths, but take a far larger grid.</summary>
    private const int MostOnCurve = 32, MostOnMesh = 64;

    /// <summary>A delay is searched if it has this share of the power of the patch's strongest.</summary>
    private const double WeakestDelay = 0.1;

    /// <summary>Among few elements, a wrong source can reach this many times the significance that a path needs.</summary>
    private const double ByChance = 2;

    private readonly Problem problem;
    private readonly PatchGrid[] grids;
    private readonly Lazy<BackProjection?> nearField;

    /// <param name="problem">What is being explained.</param>
    /// <param name="converging">Whether to look for waves of negative curvature instead, as a conjugated channel has.</param>
    public PathSearch(Problem problem, bool converging = false)
        : this(problem, new DelayProfiles(problem.Data, new DelayGrid(problem.Data.Band)), converging, MostElements(problem)) =>
        nearField = new(() => converging ? null : BackProjection.For(problem));

    private PathSearch(Problem problem, DelayProfiles profiles, bool converging, int mostElements)
    {
        (this.problem, Profiles, nearField) = (problem, profiles, new((BackProjection?)null));
        grids = [.. Patch.Cover(problem.Data, mostElements).Select(patch =>
        {
            Cells cells = patch.Grid(converging);
            return new PatchGrid(patch, cells, patch.BeamformerFor(cells, 2 * Math.PI / Profiles.Carrier));
        })];
    }

    /// <summary>The profiles of the residual last searched.</summary>
    public DelayProfiles Profiles { get; }

    /// <summary>A search with patches a quarter the size, which is less sensitive but finds sources that much nearer.</summary>
    public PathSearch Nearby => field ??= new(problem, Profiles, converging: false, MostElements(problem) / 4);

    /// <summary>Roughly the vector operations of searching all patches at one delay.</summary>
    public double OperationsPerDelay => 3.0 * grids.Length * grids[0].Cells.Centres.Length * grids[0].Patch.Elements.Length;

    /// <summary>Distinct paths that could be added to a fit, strongest first. Peaks are ranked against any diffuse multipath.</summary>
    public List<Candidate> Find(Fit fit, SearchWidth width, DiffuseProfile? diffuse = null)
    {
        Profiles.Load(fit);
        double scanCost = (OperationsPerDelay / grids.Length * Math.Max(width.Delays, 10)) + (32.0 * Profiles.Grid.Count);
        PatchPeak[] peaks = [.. problem.Workers.Map(grids.Length, scanCost, (first, end) => Scan(first, end, width, diffuse))
            .SelectMany(found => found).OrderByDescending(peak => peak.Power).Take(width.Peaks)];

        List<Source>[] sources = problem.Workers.Map(peaks.Length, 60.0 * width.Beam * problem.Data.Elements, (first, end) =>
            peaks[first..end].SelectMany(peak => Follow(peak, width)).ToList());

        List<Candidate> candidates = Distinct(fit, sources.SelectMany(found => found), []);

        // A patch's grating lobe explains little of what arrives at its delay, but for what chance gives the best of so many places.
        bool convincing = candidates.FirstOrDefault()?.Significance > problem.Data.Measured.Length + (ByChance * problem.PathCost);
        return convincing || nearField.Value is not { } whole ? candidates : Distinct(fit, whole.Find(fit, Profiles), candidates);
    }

    private List<Candidate> Distinct(Fit fit, IEnumerable<Source> sources, List<Candidate> known)
    {
        List<Candidate> distinct = [];
        IEnumerable<Candidate> all = sources.Select(source => new Candidate(fit.Problem, Profiles, source)).Concat(known);
        foreach (Candidate candidate in all.OrderByDescending(candidate => candidate.Energy))
        {
            if (!distinct.Exists(better => better.Resembles(candidate)))
            {
                distinct.Add(candidate);
            }
        }

        return distinct;
    }

    /// <summary>
    /// One near source can pass for two distant ones that different parts of the array see, so a thorough search also looks afar only.
    /// </summary>
    private List<Source> Follow(PatchPeak start, SearchWidth width)
    {
        List<Source> sources = new BeamSearch(problem.Data, Profiles, start, double.PositiveInfinity).Follow(width);
        if (width.Rivals > 1)
        {
            var afar = new BeamSearch(problem.Data, Profiles, start, 1 / (Afar * problem.Data.Aperture));
            sources.AddRange(afar.Follow(width with { Beam = width.Beam / 3 }));
        }

        return sources;
    }

    private List<PatchPeak> Scan(int first, int end, SearchWidth width, DiffuseProfile? diffuse)
    {
        List<PatchPeak> found = [];
        foreach (PatchGrid grid in grids[first..end])
        {
            foreach (double delay in StrongestDelays(grid.Patch, width.Delays, diffuse))
            {
                var headOn = new Source(default, 0, delay);
                Beamformer.Sample[] samples = BeamSearch.Gather(problem.Data, Profiles, grid.Patch, grid.Patch.Elements, headOn);
                float[] power = grid.Beamformer.Power(samples);
                for (int peak = 0; peak < width.Rivals; peak++)
                {
                    TakePeak(grid, power, delay, diffuse?.PowerAt(delay) ?? 1, found);
                }
            }
        }

        return found;
    }

    private static int MostElements(Problem problem) => problem.Neighbours.Topology == ArrayTopology.Mesh ? MostOnMesh : MostOnCurve;

    /// <summary>Takes the highest peak, and clears its lobe for the next.</summary>
    private static void TakePeak(PatchGrid grid, float[] power, double delay, double background, List<PatchPeak> found)
    {
        Cell[] centres = grid.Cells.Centres;
        int best = 0;
        for (int i = 1; i < power.Length; i++)
        {
            best = power[i] > power[best] ? i : best;
        }

        float height = power[best];
        List<Cell> lobe = [];
        for (int i = 0; i < power.Length; i++)
        {
            if (grid.Cells.PointAlike(centres[i], centres[best]))
            {
                if (power[i] >= BeamSearch.LeastShare * height)
                {
                    lobe.Add(centres[i]);
                }

                power[i] = 0;
            }
        }

        if (height > 0)
        {
            found.Add(new(grid.Patch, grid.Cells with { Centres = [.. lobe] }, delay, height / background));
        }
    }

    private List<double> StrongestDelays(Patch patch, int count, DiffuseProfile? diffuse)
    {
        DelayGrid grid = Profiles.Grid;
        float[] power = Profiles.Power(patch.Elements);
        for (int bin = 0; diffuse is not null && bin < power.Length; bin++)
        {
            power[bin] /= (float)diffuse.PowerAt(bin * grid.Spacing);
        }

        float At(int bin) => power[bin & (grid.Count - 1)];

        List<int> peaks = [];
        for (int bin = grid.First; bin < grid.First + grid.Count; bin++)
        {
            if (At(bin) >= At(bin - 1) && At(bin) >= At(bin + 1) && (peaks.Count < count || At(bin) > At(peaks[^1])))
            {
                peaks.Insert(peaks.FindLastIndex(peak => At(peak) >= At(bin)) + 1, bin);
                peaks.RemoveRange(Math.Min(count, peaks.Count), Math.Max(0, peaks.Count - count));
            }
        }

        return peaks.FindAll(bin => At(bin) >= WeakestDelay * At(peaks[0]))
            .ConvertAll(bin => (bin + Scalars.ParabolicPeak(At(bin - 1), At(bin), At(bin + 1))) * grid.Spacing);
    }

    private sealed record PatchGrid(Patch Patch, Cells Cells, Beamformer Beamformer);
}
