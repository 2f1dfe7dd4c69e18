using System.Numerics;

namespace ElaaLab.Estimation.Rooms.Search;

/// <summary>Adds the paths that stand out from a room's residual, and removes those that do not.</summary>
/// <param name="search">Proposes sources.</param>
internal sealed class PathSelection(PathSearch search)
{
    /// <summary>
    /// A scan follows a peak for every so many elements, and at least so many. It covers the delays that this share of the operation budget
    /// pays for.
    /// </summary>
    private const int ElementsPerPeak = 8, FewestPeaks = 48;
    private const double ScanShare = 0.1;

    /// <summary>A candidate is fitted alone from the first share of the threshold on, and joins the room from the second.</summary>
    private const double WorthFitting = 0.4, WorthAdding = 0.7;

    /// <summary>A path with under this share of the power of one just added at its delay may be that one's error, and must wait.</summary>
    private const double MayBeError = 0.05;

    /// <summary>No body's diffraction is modelled to better than this share of the strongest path's amplitude (-32 dB).</summary>
    private const double DiffractionError = 0.025;

    private const int RoundsAlone = 3, TrialRounds = 4;

    /// <summary>The candidates that stand out from the residual, each fitted alone as in SAGE.</summary>
    public RoomPath[] Further(RoomFit fit)
    {
        (Problem paths, Observation data) = (fit.Problem.Paths, fit.Data);
        double threshold = fit.Problem.Threshold;
        int most = (int)Math.Min(WeakPathSearch.MostPaths, data.Size / MatchingPursuit.SamplesPerPath);
        List<RoomPath> added = [];
        SweepMatrix weighted = fit.Weighted;
        foreach (Candidate candidate in Candidates(fit).Where(candidate => candidate.Significance > WorthFitting * threshold))
        {
            bool mustWait = added.Exists(path => candidate.Gain.Power() < MayBeError * path.Gain.Power()
                && data.Band.Apart(path.Source.Length, candidate.Source.Length) < data.Aperture + (2 * data.Band.Resolution));
            if (mustWait || fit.Paths.Length + added.Count >= most)
            {
                continue;
            }

            (PathField field, double gain) = Alone(fit, weighted, new(candidate.Source, Complex.One, candidate.Shadow));
            bool isNew = !fit.Paths.Concat(added).Any(path => Repeats(data, field.Path.Source, path.Source))
                && !MayBeDiffraction(fit, field.Path);
            gain -= fit.Problem.Dispersion * candidate.Shadow.Cost;
            if (isNew && gain > WorthAdding * threshold && field.Path.Source.Curvature > -Flat(data))
            {
                added.Add(field.Path);
                SweepMatrix negative = fit.Problem.Less(new(data.Elements, data.Band), field.Rays);
                weighted = SweepAlgebra.Sum(data, weighted, 1, fit.Noise.Weighted(negative, paths.Workers));
            }
        }

        return [.. added];
    }

    /// <summary>The fit without the paths that do not stand out. The strongest always stays.</summary>
    /// <param name="fit">A refined fit.</param>
    /// <param name="againstClutter">Whether a path must also stand out from what the fit leaves in its own direction.</param>
    public static RoomFit Pruned(RoomFit fit, bool againstClutter)
    {
        double[] thresholds = [.. fit.Room.Indices.Select(l => l == fit.Room.Strongest ? 0
            : MayBeDiffraction(fit, fit.Paths[l]) ? double.MaxValue
            : fit.Problem.PathCost(fit.Room, l) * (againstClutter ? Math.Max(1, LocalNoise.Clutter(fit, l) / fit.Problem.Dispersion) : 1))];

        // A Wald test of each gain, with the other gains free and the sources fixed.
        var equations = new RoomEquations(fit, Unknowns.Parts.Paths);
        Gaussian step = equations.OfGains();
        List<int> kept = [.. fit.Room.Indices];
        while (kept.MinBy(l => step.Wald(2 * l, -1) / thresholds[l]) is var weakest && step.Wald(2 * weakest, -1) < thresholds[weakest])
        {
            step = step.Given(2 * weakest, -1).Given((2 * weakest) + 1, 0);
            kept.Remove(weakest);
        }

        if (kept.Count < fit.Paths.Length)
        {
            return Pruned(
                RoomRefiner.Refine(fit.With(fit.Room with { Paths = [.. kept.Select(l => equations.WithGain(l, step))] })), againstClutter);
        }

        // Neighbours that move may take a path's place. Its gain is then uncertain once the sources are free, and it is tried without.
        var free = Gaussian.From(equations.Information, equations.Score);
        double Certainty(int l) => free.Wald(equations.Unknowns.OfPath(l), -1) / thresholds[l];
        foreach (int l in fit.Room.Indices.Where(l => Certainty(l) < 0.5 * Math.Min(2, step.Wald(2 * l, -1) / thresholds[l]))
            .OrderBy(Certainty))
        {
            RoomFit without = RoomRefiner.Refine(fit.With(fit.Room.Without(l)), rounds: TrialRounds);
            if (without.Cost < fit.Cost + thresholds[l] - fit.Problem.PathCost(fit.Room, l))
            {
                return Pruned(without, againstClutter);
            }
        }

        return fit;
    }

    /// <summary>The curvature that turns the phase by a radian at the array's ends. A wave that converges by more is no path.</summary>
    private static double Flat(Observation data) => 8 / (data.Band.Carrier * data.Aperture * data.Aperture);

    /// <summary>
    /// Whether a source is at the place of a path, and near its delay. It is then what a blocker lets through, or an echo in the antennas
    /// that the response will hold.
    /// </summary>
    private static bool Repeats(Observation data, Source source, Source path) => data.BeamwidthsApart(path, source) < 0.5
        && Math.Abs(path.Curvature - source.Curvature) < Flat(data)
        && data.Band.Apart(path.Length, source.Length) < AntennaFit.Reach(data.Band);

    /// <summary>
    /// Whether a path may be the part of a blocker's diffraction that the model misses: it comes from there, or is too faint.
    /// </summary>
    private static bool MayBeDiffraction(RoomFit fit, RoomPath path)
    {
        Blocker[] blockers = fit.Problem.FilledShadows ?? fit.Room.Blockers;
        bool isFaint = path.Gain.Magnitude < DiffractionError * fit.Paths[fit.Room.Strongest].Gain.Magnitude;
        return (isFaint && (blockers.Length > 0 || fit.Problem.FilledShadows is not null))
            || blockers.Any(blocker => blocker.DistanceTo(path.Position(fit.Data.Frame)) < blocker.Width);
    }

    /// <summary>A path fitted to the residual that gave <paramref name="weighted"/>, and the log-likelihood that it gains.</summary>
    private static (PathField Field, double Gain) Alone(RoomFit fit, SweepMatrix weighted, RoomPath path)
    {
        for (int round = 0; ; round++)
        {
            var field = new PathField(fit.Problem, path, [], fit.Room.Ports?.Gains);
            Ray ray = field.Rays[0], correlation = ray.Correlate(weighted, fit.Data.Band, fit.Problem.Workers);
            Complex match = ray.InnerProduct(correlation).Dot(fit.Data.Present);
            double energy = ray.Level.Power().Dot(fit.Noise.Precision(ray.Delay)) + 1e-300;
            path = path with { Gain = path.Gain * match / energy };
            field = new PathField(fit.Problem, path, [], fit.Room.Ports?.Gains);
            if (round == RoundsAlone || !(match.Power() / energy > WorthFitting * fit.Problem.Threshold))
            {
                return (field, match.Power() / energy);
            }

            // The residual still holds the path, whose own share of the score is the first row of the information.
            var equations =
                new RoomEquations(fit.Problem, new([path], [], null), [field], fit.Noise, _ => [correlation], Unknowns.Parts.Paths);
            double[] score = [.. equations.Score.Select((value, p) => value - equations.Information[p])];
            double[] step = new Cholesky(equations.Information, equations.Size).Solve(score);
            if (equations.ExpectedGain(step) - Cholesky.Dot(step, equations.Information) / 2 < 1)
            {
                return (field, match.Power() / energy);
            }

            path = equations.After(step).Paths[0];
        }
    }

    private List<Candidate> Candidates(RoomFit fit)
    {
        Fit residual = fit.AsResidual();
        int delays = (int)Math.Max(SearchWidth.Thorough.Delays, ScanShare * residual.Problem.OperationBudget / search.OperationsPerDelay);
        DiffuseProfile? diffuse = DiffuseFit.Of(residual, search.Profiles);

        // Where the paths share their delays, a patch has several peaks at each.
        SearchWidth width = diffuse is { IsShort: false }
            ? SearchWidth.Quick
            : SearchWidth.Thorough with { Beam = 2 * SearchWidth.Quick.Beam };
        int peaks = Math.Max(FewestPeaks, fit.Data.Measured.Length / ElementsPerPeak) / (width.Rivals > 1 ? 2 : 1);
        return search.Find(residual, width with { Delays = delays, Peaks = peaks }, diffuse);
    }
}
