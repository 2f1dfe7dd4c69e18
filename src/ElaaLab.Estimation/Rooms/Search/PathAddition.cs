using System.Numerics;

namespace ElaaLab.Estimation.Rooms.Search;

/// <summary>Finds the paths that stand out from a room's residual. As in SAGE, each is fitted alone to what the others leave.</summary>
internal static class PathAddition
{
    /// <summary>A scan follows a peak for every so many elements, and at least so many.</summary>
    private const int ElementsPerPeak = 8, FewestPeaks = 48;

    /// <summary>It covers the delays that this share of the operation budget pays for.</summary>
    private const double ScanShare = 0.1;

    /// <summary>A candidate is fitted from the first share of the threshold on, and joins the room from the second.</summary>
    private const double WorthFitting = 0.4, WorthAdding = 0.7;

    /// <summary>A path with under this share of the power of one just added at its delay may be that one's error, and must wait.</summary>
    private const double MayBeError = 0.05;

    /// <summary>Two directions are the same within this share of a beamwidth.</summary>
    private const double SameDirection = 0.25;

    /// <summary>A candidate is fitted for at most so many rounds, while each gains a nat.</summary>
    private const int RoundsAlone = 3;

    public static RoomPath[] Find(RoomFit fit, PathSearch search)
    {
        (RoomProblem problem, Observation data) = (fit.Problem, fit.Data);
        int most = (int)Math.Min(WeakPathSearch.MostPaths, data.Size / MatchingPursuit.SamplesPerPath);
        List<RoomPath> added = [];
        SweepMatrix weighted = fit.Weighted;
        foreach (Candidate candidate in Candidates(fit, search).Where(found => found.Significance > WorthFitting * problem.Threshold))
        {
            if (fit.Paths.Length + added.Count >= most || added.Exists(path => MayBeErrorOf(data, path, candidate)))
            {
                continue;
            }

            (PathField field, double gain) = InBestShadow(fit, weighted, new(candidate.Source, Complex.One, candidate.Shadow));
            Source source = field.Path.Source;
            bool standsOut = gain > WorthAdding * problem.Threshold;
            bool isNew = !fit.Paths.Concat(added).Any(path => Repeats(data, source, path.Source));
            if (standsOut && isNew && source.Curvature > -CurvatureResolution(data) && !PathPruning.MayBeDiffraction(fit, field.Path))
            {
                added.Add(field.Path);
                SweepMatrix negated = problem.Less(new(data.Elements, data.Band), field.Rays);
                weighted = SweepAlgebra.Sum(data, weighted, 1, fit.Noise.Weighted(negated, problem.Workers));
            }
        }

        return [.. added];
    }

    private static List<Candidate> Candidates(RoomFit fit, PathSearch search)
    {
        Fit residual = fit.AsResidual();
        DiffuseProfile? diffuse = DiffuseFit.Of(residual, search.Profiles);
        int delays = (int)Math.Max(SearchWidth.Thorough.Delays, ScanShare * residual.Problem.OperationBudget / search.OperationsPerDelay);
        int peaks = Math.Max(FewestPeaks, fit.Data.Measured.Length / ElementsPerPeak);

        // Where the paths share their delays, a patch has several peaks at each, which take longer to follow.
        SearchWidth width = diffuse is { IsShort: false }
            ? SearchWidth.Quick with { Delays = delays, Peaks = peaks }
            : SearchWidth.Thorough with { Delays = delays, Peaks = peaks / 2, Beam = 2 * SearchWidth.Quick.Beam };
        return search.Find(residual, width, diffuse);
    }

    /// <summary>The curvature that turns the phase by a radian at the array's ends.</summary>
    private static double CurvatureResolution(Observation data) => 8 / (data.Band.Carrier * data.Aperture * data.Aperture);

    private static bool MayBeErrorOf(Observation data, RoomPath path, Candidate candidate) =>
        candidate.Gain.Power() < MayBeError * path.Gain.Power()
        && data.Band.Apart(path.Source.Length, candidate.Source.Length) < data.Aperture + (2 * data.Band.Resolution);

    /// <summary>
    /// Whether a source is at the place of a path, and near its delay. It is then what a blocker lets through, or an echo in the antennas
    /// that the response will hold.
    /// </summary>
    private static bool Repeats(Observation data, Source source, Source path) =>
        data.BeamwidthsApart(path, source) < SameDirection
        && Math.Abs(path.Curvature - source.Curvature) < CurvatureResolution(data)
        && data.Band.Apart(path.Length, source.Length) < AntennaFit.Reach(data.Band);

    /// <summary>
    /// A path fitted with its own mask, less what that costs. If it cannot pay for that, it is tried in the shadow of the known blockers.
    /// </summary>
    private static (PathField Field, double Gain) InBestShadow(RoomFit fit, SweepMatrix weighted, RoomPath path)
    {
        (PathField field, double gain) = Alone(fit, weighted, path);
        gain -= fit.Problem.Dispersion * path.Mask.Cost;
        if (gain > WorthAdding * fit.Problem.Threshold || fit.Room.Blockers.Length == 0 || !fit.Problem.IsMasked(path))
        {
            return (field, gain);
        }

        RealVector lit = new PathField(fit.Problem, path, fit.Room.Blockers, null).Blocked.Lit;
        return Alone(fit, weighted, path with { Mask = new(fit.Problem.Paths.Scattered, lit, lit) });
    }

    /// <summary>
    /// A path m fitted to a residual r, given as C^-1 r, and the log-likelihood that it gains: |m^H C^-1 r|^2 / (m^H C^-1 m).
    /// </summary>
    private static (PathField Field, double Gain) Alone(RoomFit fit, SweepMatrix weighted, RoomPath path)
    {
        (RoomProblem problem, ComplexVector? ports) = (fit.Problem, fit.Room.Ports?.Gains);
        for (int round = 0; ; round++)
        {
            Ray ray = new PathField(problem, path, [], ports).Rays[0];
            Ray correlation = ray.Correlate(weighted, fit.Data.Band, problem.Workers);
            Complex match = ray.InnerProduct(correlation).Dot(fit.Data.Present);
            double energy = ray.Level.Power().Dot(fit.Noise.Precision(ray.Delay)) + 1e-300, gain = match.Power() / energy;
            var field = new PathField(problem, path with { Gain = path.Gain * match / energy }, [], ports);
            if (round == RoundsAlone || !(gain > WorthFitting * problem.Threshold))
            {
                return (field, gain);
            }

            // The residual still holds the path, whose own share of the score is the first row of the information.
            var equations = new RoomEquations(problem, new([field.Path], [], null), [field], fit.Noise, _ => [correlation], Parts.Paths);
            double[] score = [.. equations.Score.Select((value, p) => value - equations.Information[p])];
            double[] step = new Cholesky(equations.Information, equations.Size).Solve(score);
            if (Cholesky.Dot(step, score) / 2 < 1)
            {
                return (field, gain);
            }

            path = equations.After(step).Paths[0];
        }
    }
}
