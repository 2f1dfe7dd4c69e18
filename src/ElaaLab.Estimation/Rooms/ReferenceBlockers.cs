using System.Numerics;
using static System.FormattableString;

namespace ElaaLab.Estimation.Rooms;

/// <summary>
/// Places blockers where no room was fitted, but a clear reference holds little more than the line of sight. The ratio of the two
/// recordings is then the field behind the blockers, with no model of the antennas. It is put on an ideal wave from the user.
/// </summary>
internal static class ReferenceBlockers
{
    /// <summary>The line of sight must have this share of the paths' power in the reference.</summary>
    private const double Dominant = 0.8;

    /// <summary>A sample of the reference says little below this share of its mean power, where the ratio is drawn towards 1.</summary>
    private const double Faint = 0.05;

    /// <summary>Blockers that account for less than this share of the change from the reference get a warning.</summary>
    private const double Poor = 2.0 / 3;

    /// <summary>An estimate with the blockers that the reference shows.</summary>
    /// <param name="estimate">The paths of the recording.</param>
    /// <param name="data">The recording's problem.</param>
    /// <param name="clear">The fit to the reference.</param>
    /// <param name="lineOfSight">The index of the line of sight in that fit.</param>
    public static ChannelEstimate AddTo(ChannelEstimate estimate, Problem data, Fit clear, int lineOfSight)
    {
        FittedPath user = clear.Paths[lineOfSight];
        bool isAlike = data.Data.Means.Tones.SequenceEqual(clear.Data.Means.Tones) && data.Data.Measured.SequenceEqual(clear.Data.Measured);
        if (!isAlike || user.Source.Curvature <= 0 || user.MeanPower(clear.Data) < Dominant * clear.Paths.Sum(p => p.MeanPower(clear.Data)))
        {
            return estimate;
        }

        // The antennas' patterns set each element's weight. They enter as gains of the ports, which stay fixed.
        RealVector logAmplitudes = (clear.Data.Means.Samples.Energy() * (1.0 / clear.Data.Band.Count)).Max(1e-12).Log() * 0.5;
        var room = new Room([new(user.Source, 1, data.Scattered.Clear)], [], new(logAmplitudes.ToComplex(), 1e6, 1e6));
        var ideal = new RoomFit(new(data) { Free = Parts.Blockers }, room);
        var fit = new RoomFit(ideal.Problem.Of(TimesRatio(ideal.Model, data.Data, clear.Data.Means)), room);
        double changed = fit.Residual.Energy().Sum();

        // On few elements, coloured noise would absorb the whole shadow before a blocker had been tried.
        fit = MaskFit.Update(new(fit.Problem, room, new NoiseModel(fit.Data, fit.Residual, isWhite: true)));
        fit = BlockerSearch.Improve(fit, better => RoomRefiner.Refine(better.WithNoiseLearnt(), RoomRefiner.Fine));

        int reported = estimate.Paths.TakeWhile(path => !path.LineOfSight).Count();
        BlockerEstimate[] blockers = new Shadows(RoomPosterior.Of(fit, Parts.Blockers), [0]).Blockers();
        double share = 1 - (fit.Residual.Energy().Sum() / changed);
        string warning = Invariant($"Opaque blockers account for only {share * 100:F0} % of the change from the reference. ")
            + "The object may let waves through or bend them, and may then be much farther off than its error bars say.";
        return estimate with
        {
            Blockers = [.. blockers.Select(blocker => blocker with { Paths = [.. blocker.Paths.Select(_ => reported)] })],
            Warnings = blockers.Length > 0 && share < Poor ? [.. estimate.Warnings, warning] : estimate.Warnings,
        };
    }

    private static SweepMatrix TimesRatio(SweepMatrix wave, Observation data, MeanSweeps clear)
    {
        // The bench may have drifted in phase between the recordings.
        double drift = SweepAlgebra.InnerProduct(data, clear.Samples, data.Means.Samples).Dot(data.Present).Phase;
        var scale = Complex.FromPolarCoordinates(data.Means.Scale / clear.Scale, -drift);
        var product = new SweepMatrix(data.Elements, data.Band);
        foreach (int n in data.Measured)
        {
            for (int k = 0; k < data.Band.Count; k++)
            {
                Complex without = clear.Samples[n, k], change = (data.Means.Samples[n, k] * scale) - without;
                product[n, k] = wave[n, k] * (1 + (change * Complex.Conjugate(without) / (without.Power() + Faint)));
            }
        }

        return product;
    }
}
