using System.Numerics;

namespace ElaaLab.Estimation.Joint.Search;

/// <summary>
/// A source that the search proposes, with the gain and the shadow that suit the residual best. It is cheap to make and to rank.
/// </summary>
internal sealed class Candidate
{
    private const int Rounds = 3;

    private readonly Problem problem;

    // The source's phase at each element, and the residual there with that phase taken out.
    private readonly ComplexLanes[] phasors;
    private readonly ComplexLanes[] aligned;

    public Candidate(Problem problem, DelayProfiles profiles, Source source)
    {
        (this.problem, Source) = (problem, source);
        Observation data = problem.Data;
        (phasors, aligned) = (new ComplexLanes[data.BlockCount], new ComplexLanes[data.BlockCount]);
        Lanes[] nearness = Align(profiles);
        Shadow = Shadow.None(problem.Scattered, data.BlockCount);
        FitGain(nearness);
        for (int round = 0; round < Rounds && FitShadow(nearness); round++)
        {
            FitGain(nearness);
        }

        Gain *= Complex.FromPolarCoordinates(1, profiles.Grid.Detuning * source.Length);
    }

    public Source Source { get; }

    public Wave Wave => field ??= new Wave(problem, Source, Taper.None, Spectrum.Flat);

    public Complex Gain { get; private set; }

    public Shadow Shadow { get; private set; }

    /// <summary>The residual's energy that the path would explain, per tone, less the cost of its shadow in the same units.</summary>
    public double Energy { get; private set; }

    /// <summary>The mean power that would remain at the path's delay.</summary>
    public double Clutter { get; private set; }

    /// <summary>Roughly the log-likelihood that the path would gain.</summary>
    public double Promise => Energy / Clutter;

    /// <summary>Whether the two would settle into the same path.</summary>
    public bool Resembles(Candidate other)
    {
        // A grating lobe has the same phases, but is another answer.
        Observation data = problem.Data;
        if (data.Band.Apart(Source.Length, other.Source.Length) > data.Band.Resolution / 2
            || data.BeamwidthsApart(Source, other.Source) > 3)
        {
            return false;
        }

        ComplexLanes sum = default;
        Lanes count = Lanes.Zero, differing = Lanes.Zero;
        for (int block = 0; block < phasors.Length; block++)
        {
            sum += phasors[block].Against(other.phasors[block]) * Shadow.Visible[block];
            count += phasors[block].Power * Shadow.Visible[block];
            differing += Vector.Abs(Shadow.Visible[block] - other.Shadow.Visible[block]);
        }

        return sum.Sum().Magnitude >= 0.85 * Vector.Sum(count) && Vector.Sum(differing) < 0.25 * data.Measured.Length;
    }

    /// <summary>A fit with this path added, not yet refined.</summary>
    public Fit AddTo(Fit fit) =>
        fit.With([.. fit.Paths, new FittedPath(Wave, Gain, Shadow, problem.ExpectedRoughness * Gain.Power(), fit.Leakage * Gain.Power())]);

    private Lanes[] Align(DelayProfiles profiles)
    {
        Observation data = problem.Data;
        Lanes[] nearness = new Lanes[data.BlockCount], excess = new Lanes[data.BlockCount];
        foreach (int n in data.Measured)
        {
            double farther = excess.ByElement()[n] = Source.Excess(data.Offsets[n]);
            nearness.ByElement()[n] = 1 / Source.Stretch(data.Offsets[n]);
            Vector2 value = profiles.At(n, Source.Length + farther);
            aligned[n / Lanes.Count].Set(n % Lanes.Count, new Complex(value.X, value.Y));
        }

        for (int block = 0; block < aligned.Length; block++)
        {
            phasors[block] = ComplexLanes.Cis(excess[block] * -profiles.Carrier) * data.Present(block);
            aligned[block] = phasors[block].Against(aligned[block]);
        }

        return nearness;
    }

    private void FitGain(Lanes[] nearness)
    {
        ComplexLanes match = default;
        Lanes weight = Lanes.Zero, total = Lanes.Zero;
        for (int block = 0; block < aligned.Length; block++)
        {
            Lanes size = nearness[block] * Shadow.Visible[block];
            match += aligned[block] * size;
            weight += size * size;
            total += aligned[block].Power;
        }

        Gain = match.Sum() / Math.Max(Vector.Sum(weight), 1e-30);
        double explained = Gain.Power() * Vector.Sum(weight);
        Clutter = Math.Max((Vector.Sum(total) - explained) / problem.Data.Measured.Length, (1e-3 * Gain.Power()) + 1e-30);
        Energy = explained - (Clutter * Shadow.Cost);
    }

    /// <summary>Returns whether the shadow changed.</summary>
    private bool FitShadow(Lanes[] nearness)
    {
        var logRatios = new Lanes[aligned.Length];
        for (int block = 0; block < aligned.Length; block++)
        {
            ComplexLanes wave = (ComplexLanes)Gain * nearness[block];
            logRatios[block] = ((wave.Dot(aligned[block]) * 2) - wave.Power) / Clutter;
        }

        (Shadow before, Shadow) = (Shadow, Shadow.Inferred(problem.Scattered, logRatios));
        return !before.Matches(Shadow);
    }
}
