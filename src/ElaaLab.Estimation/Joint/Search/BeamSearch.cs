namespace ElaaLab.Estimation.Joint.Search;

/// <summary>
/// Follows a patch's peak across the array by beam search. Each time the aperture doubles, the surviving cells are cut to its
/// resolution and the best are kept. Keeping many carries rival peaks over a shadow, until the far side decides among them.
/// </summary>
internal sealed class BeamSearch(Observation data, DelayProfiles profiles, PatchPeak start, double mostCurvature)
{
    /// <summary>A cell is kept while it has this share of the best one's power.</summary>
    public const double LeastShare = 0.4;

    /// <summary>One step scores at most so many cells, which takes a few milliseconds.</summary>
    private const int MostCells = 30_000;

    /// <summary>A sub-aperture that holds this share of the elements is widened to all of them.</summary>
    private const double NearlyAll = 0.8;

    /// <summary>A thorough search also proposes the best source of each sub-aperture with this share of the elements.</summary>
    private const double PartAperture = 0.25;

    private readonly Patch patch = start.Patch;
    private Cells cells = start.Cells;
    private readonly double delay = start.Delay;

    /// <summary>Each element's profile at the delay that a source, seen from the patch, has there.</summary>
    public static Beamformer.Sample[] Gather(Observation data, DelayProfiles profiles, Patch patch, int[] elements, Source source)
    {
        var samples = new Beamformer.Sample[elements.Length];
        double perWavelength = profiles.Carrier / (2 * Math.PI);
        for (int i = 0; i < samples.Length; i++)
        {
            Point3 offset = data.Offsets[elements[i]] - patch.Centre;
            samples[i] = new(offset * perWavelength, profiles.At(elements[i], source.Length + source.Excess(offset)));
        }

        return samples;
    }

    /// <summary>The best sources for the whole array, referred to its centre.</summary>
    public List<Source> Follow(SearchWidth width)
    {
        List<Source> found = [];
        int beam = width.Beam * data.Frame.Rank;
        int[] elements = patch.Elements;
        Narrow(elements, beam);
        for (double reach = 2 * patch.Radius; elements.Length < data.Measured.Length; reach *= 2)
        {
            int[] within = Within(reach);
            if (within.Length > elements.Length)
            {
                // The path may be blocked over all the rest, where another path could then lead it astray.
                if (width.Rivals > 1 && elements.Length >= PartAperture * data.Measured.Length)
                {
                    found.Add(FromArrayCentre(cells.Centres[0]));
                }

                elements = within;
                cells = Patch.SplitWithin(cells, patch.ResolutionOf(elements), MostCells);
                Narrow(elements, beam);
            }
        }

        found.AddRange(DistinctPeaks(width.Rivals).Select(FromArrayCentre));
        return found;
    }

    /// <summary>The elements within reach of the patch, or all of them if few would be left for a last step.</summary>
    private int[] Within(double reach)
    {
        int[] near = Array.FindAll(data.Measured, n => data.Offsets[n].DistanceTo(patch.Centre) <= reach);
        return near.Length > NearlyAll * data.Measured.Length ? data.Measured : near;
    }

    /// <summary>Keeps the best cells, best first.</summary>
    private void Narrow(int[] elements, int beam)
    {
        Source leader = patch.SourceAt(cells.Centres[0], delay);
        Cell[] allowed = Array.FindAll(cells.Centres, cell => cell.Curvature - (cells.Size.Curvature / 2) < mostCurvature);
        cells = allowed.Length > 0 ? cells with { Centres = allowed } : cells;
        float[] power = patch.BeamformerFor(cells, 2 * Math.PI / profiles.Carrier).Power(Gather(data, profiles, patch, elements, leader));
        var best = new List<int>(beam + 1);
        float bar = (float)LeastShare * power.Max();
        for (int i = 0; i < power.Length; i++)
        {
            if (power[i] >= bar)
            {
                int place = best.Count;
                while (place > 0 && power[best[place - 1]] < power[i])
                {
                    place--;
                }

                best.Insert(place, i);
                if (best.Count > beam)
                {
                    best.RemoveAt(beam);
                    bar = power[best[^1]];
                }
            }
        }

        cells = cells with { Centres = [.. best.ConvertAll(i => cells.Centres[i])] };
    }

    private List<Cell> DistinctPeaks(int count)
    {
        bool OnOneLobe(Cell a, Cell b) =>
            cells.PointAlike(a, b) && Math.Abs(a.Curvature - b.Curvature) <= Cells.Lobe * cells.Size.Curvature;

        List<Cell> peaks = [];
        foreach (Cell cell in cells.Centres)
        {
            if (peaks.Count < count && !peaks.Exists(peak => OnOneLobe(cell, peak)))
            {
                peaks.Add(cell);
            }
        }

        return peaks;
    }

    private Source FromArrayCentre(Cell cell)
    {
        Source local = patch.SourceAt(cell, delay);
        Source source = (local with { Direction = data.Frame.Complete(local.Direction) }).SeenFrom(patch.Centre * -1);
        return source with { Direction = data.Frame.Complete(source.Direction) };
    }
}
