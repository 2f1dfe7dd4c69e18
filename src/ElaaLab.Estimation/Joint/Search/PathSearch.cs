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

    private readonly Problem problem;
    private readonly Lookout[] lookouts;

    /// <param name="problem">What is being explained.</param>
    /// <param name="converging">Whether to look for waves of negative curvature instead, as a conjugated channel has.</param>
    public PathSearch(Problem problem, bool converging = false)
        : this(problem, new DelayProfiles(problem.Data, new DelayGrid(problem.Data.Band)), converging, MostElements(problem))
    {
    }

    private PathSearch(Problem problem, DelayProfiles profiles, bool converging, int mostElements)
    {
        this.problem = problem;
        Profiles = profiles;
        lookouts = [.. Patch.Cover(problem.Data, mostElements).Select(patch =>
        {
            Cells roots = patch.Roots(converging);
            return new Lookout(patch, roots, patch.BeamformerFor(roots, 2 * Math.PI / Profiles.Carrier));
        })];
    }

    /// <summary>The profiles of the residual last searched.</summary>
    public DelayProfiles Profiles { get; }

    /// <summary>A search with patches a quarter the size, which is less sensitive but finds sources that much nearer.</summary>
    public PathSearch Nearby => field ??= new(problem, Profiles, converging: false, MostElements(problem) / 4);

    /// <summary>Distinct paths that could be added to a fit, most promising first.</summary>
    public List<Candidate> Find(Fit fit, Effort effort)
    {
        Profiles.Load(fit);
        double scanCost = (30.0 * lookouts[0].Roots.Centres.Length * lookouts[0].Patch.Elements.Length) + (32.0 * Profiles.Grid.Count);
        Seed[] seeds = [.. problem.Workers.Map(lookouts.Length, scanCost, (first, end) => Scan(first, end, effort))
            .SelectMany(found => found).OrderByDescending(seed => seed.Power).Take(effort.Seeds)];

        List<Source>[] sources = problem.Workers.Map(seeds.Length, 60.0 * effort.Beam * problem.Data.Elements, (first, end) =>
            seeds[first..end].SelectMany(seed => Follow(seed, effort)).ToList());

        IEnumerable<Candidate> candidates = sources.SelectMany(found => found).Select(source => new Candidate(problem, Profiles, source));
        List<Candidate> distinct = [];
        foreach (Candidate candidate in candidates.OrderByDescending(candidate => candidate.Energy))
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
    private List<Source> Follow(Seed seed, Effort effort)
    {
        List<Source> sources = new Pursuit(problem.Data, Profiles, seed, double.PositiveInfinity).Follow(effort);
        if (effort.Rivals > 1)
        {
            var afar = new Pursuit(problem.Data, Profiles, seed, 1 / (Afar * problem.Data.Aperture));
            sources.AddRange(afar.Follow(effort with { Beam = effort.Beam / 3 }));
        }

        return sources;
    }

    private List<Seed> Scan(int first, int end, Effort effort)
    {
        List<Seed> seeds = [];
        foreach (Lookout lookout in lookouts[first..end])
        {
            foreach (double delay in LoudestDelays(lookout.Patch, 1 + effort.Rivals))
            {
                var headOn = new Source(default, 0, delay);
                Beamformer.Sample[] samples = Pursuit.Gather(problem.Data, Profiles, lookout.Patch, lookout.Patch.Elements, headOn);
                float[] power = lookout.Beamformer.Power(samples);
                for (int peak = 0; peak < effort.Rivals; peak++)
                {
                    TakePeak(lookout, power, delay, seeds);
                }
            }
        }

        return seeds;
    }

    private static int MostElements(Problem problem) => problem.Neighbours.Topology == ArrayTopology.Mesh ? 64 : 32;

    /// <summary>Makes a seed of the highest peak, and clears its lobe for the next.</summary>
    private static void TakePeak(Lookout lookout, float[] power, double delay, List<Seed> seeds)
    {
        Cell[] centres = lookout.Roots.Centres;
        int best = 0;
        for (int i = 1; i < power.Length; i++)
        {
            best = power[i] > power[best] ? i : best;
        }

        float height = power[best];
        List<Cell> lobe = [];
        for (int i = 0; i < power.Length; i++)
        {
            if (lookout.Roots.PointAlike(centres[i], centres[best]))
            {
                if (power[i] >= Pursuit.Contender * height)
                {
                    lobe.Add(centres[i]);
                }

                power[i] = 0;
            }
        }

        if (height > 0)
        {
            seeds.Add(new(lookout.Patch, lookout.Roots with { Centres = [.. lobe] }, delay, height));
        }
    }

    private List<double> LoudestDelays(Patch patch, int count)
    {
        DelayGrid grid = Profiles.Grid;
        float[] power = Profiles.Power(patch.Elements);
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

        return peaks.FindAll(bin => At(bin) >= 0.1 * At(peaks[0]))
            .ConvertAll(bin => (bin + Pursuit.Vertex(At(bin - 1), At(bin), At(bin + 1))) * grid.Spacing);
    }

    private sealed record Lookout(Patch Patch, Cells Roots, Beamformer Beamformer);
}
