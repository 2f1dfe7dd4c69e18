using System.Numerics;

namespace ElaaLab.Estimation.Joint.Search;

/// <summary>
/// A source that the search proposes, with the least-squares gain and the shadow that suit the residual. It is cheap to make and to rank.
/// </summary>
internal sealed class Candidate
{
    /// <summary>The gain and the shadow take at most so many turns.</summary>
    private const int Rounds = 3;

    /// <summary>A source on the search grid is never a better match than this (-30 dB), however clean the data.</summary>
    private const double GridMismatch = 1e-3;

    /// <summary>Two candidates are alike within so many beamwidths, above this correlation, and below this share of other states.</summary>
    private const double AlikeBeamwidths = 3, AlikeCorrelation = 0.85, AlikeShadows = 0.25;

    private readonly Problem problem;
    private readonly RealVector spreading;

    // The source's phase at each element, and the residual at its delay with that phase taken out.
    private readonly ComplexVector phasors, aligned;

    public Candidate(Problem problem, DelayProfiles profiles, Source source)
    {
        (this.problem, Source, Shadow) = (problem, source, problem.Scattered.Clear);
        Wavefront front = Wavefront.Of(problem.Data, source);
        spreading = front.Spreading * problem.Data.Present;
        phasors = ComplexVector.Cis(front.Excess * -profiles.Carrier) * problem.Data.Present;
        aligned = phasors.ConjugateTimes(profiles.At(front.Excess + source.Length));
        FitGain();
        for (int round = 0; round < Rounds && FitShadow(); round++)
        {
            FitGain();
        }

        Gain *= Complex.FromPolarCoordinates(1, profiles.Grid.Detuning * source.Length);
    }

    public Source Source { get; }

    public Wave Wave => field ??= new Wave(problem, Source, Taper.None, Spectrum.Flat);

    public Complex Gain { get; private set; }

    public Shadow Shadow { get; private set; }

    /// <summary>The energy per tone that the path would explain, less the cost of its shadow and place in the same units.</summary>
    public double Energy { get; private set; }

    /// <summary>The mean power that would remain at the path's delay.</summary>
    public double Clutter { get; private set; }

    /// <summary>Roughly the log-likelihood that the path would gain.</summary>
    public double Significance => Energy / Clutter;

    /// <summary>Whether the two would be refined into one path. A grating lobe has the same phases, but is another answer.</summary>
    public bool Resembles(Candidate other)
    {
        Observation data = problem.Data;
        return data.Band.Apart(Source.Length, other.Source.Length) <= data.Band.Resolution / 2
            && data.BeamwidthsApart(Source, other.Source) <= AlikeBeamwidths
            && phasors.ConjugateTimes(other.phasors).Dot(Shadow.Visible).Magnitude >= AlikeCorrelation * Shadow.Visible.Dot(data.Present)
            && Shadow.Visible.Dot(other.Shadow.Blocked) + Shadow.Blocked.Dot(other.Shadow.Visible) < AlikeShadows * data.Measured.Length;
    }

    /// <summary>A fit with this path added, not yet refined.</summary>
    public Fit AddTo(Fit fit) =>
        fit.With([.. fit.Paths, new FittedPath(Wave, Gain, Shadow, problem.ExpectedRipple * Gain.Power(), fit.Leakage * Gain.Power())]);

    private void FitGain()
    {
        RealVector size = spreading * Shadow.Visible;
        Gain = aligned.Dot(size) / Math.Max(size.Dot(size), 1e-30);
        double explained = Gain.Power() * size.Dot(size);
        Clutter = Math.Max((aligned.Power().Sum() - explained) / problem.Data.Measured.Length, (GridMismatch * Gain.Power()) + 1e-30);
        Energy = explained - (Clutter * (Shadow.Cost + problem.PenaltyAt(Source) - problem.PathCost));
    }

    /// <summary>An element's log-likelihood ratio is (|y|^2 - |y - g h|^2) / clutter. Returns whether the shadow changed.</summary>
    private bool FitShadow()
    {
        RealVector match = (aligned * (2 * Complex.Conjugate(Gain))).Real();
        RealVector logRatios = (match - (spreading * Gain.Power())) * spreading * (1 / Clutter);
        (Shadow before, Shadow) = (Shadow, Shadow.Inferred(problem.Scattered, logRatios));
        return !before.Matches(Shadow);
    }
}
