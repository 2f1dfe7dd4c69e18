namespace ElaaLab.Estimation.Rooms.Reporting;

/// <summary>Divides the channel's energy among the room, the noise and diffuse multipath, in the units of the fit.</summary>
internal sealed class RoomEnergy
{
    /// <summary>
    /// Diffuse multipath is reported from the first share of the noise on. Without a decay, it is certain from the second.
    /// </summary>
    private const double AboveNoise = 0.2, ClearlyAboveNoise = 1;

    /// <summary>A profile's floor shows only if it is this share of its lowest value. Otherwise all of that is taken for noise.</summary>
    private const double VisibleFloor = 0.1;

    private readonly RoomFit fit;
    private readonly DiffuseProfile? profile;

    /// <param name="fit">The room.</param>
    /// <param name="snapshots">Each snapshot's fit if blockers were tracked, else none.</param>
    /// <param name="profiles">Working memory for the residual's delay profiles.</param>
    public RoomEnergy(RoomFit fit, RoomFit[] snapshots, DelayProfiles profiles)
    {
        // With a weak line of sight, diffuse multipath begins before the strongest path: shortly before the noise peaks.
        Observation data = fit.Data;
        double[] onsets = fit.Noise.Peak is { } peak ? [peak - (data.Band.Resolution / 2), peak - (2 * data.Band.Resolution)] : [];
        (this.fit, profile) = (fit, DiffuseFit.Of(fit.AsResidual(onsets), profiles));
        double left = fit.Residual.Energy().Dot(data.Looks), total = fit.Problem.Sweeps.Energy().Dot(data.Looks) + data.Means.RepeatEnergy;
        double unexplained = left + data.Means.RepeatEnergy;
        double? scatter = data.Means.RepeatNoise;
        if (snapshots.Length > 1)
        {
            unexplained = snapshots.Sum(snapshot => snapshot.Residual.Energy().Sum());
            total = snapshots.Sum(snapshot => snapshot.Problem.Sweeps.Energy().Sum());
            scatter = Math.Max(0, unexplained - left) / data.Size / (snapshots.Length - 1);
        }

        double all = left / data.Size;
        double typical = data.Band.Count < DiffuseFit.EnoughTones ? all : profiles.TypicalPower() * data.Band.Count;
        double? lowest = profile?.Bins.Min() * data.Band.Count;
        double? ofProfile = snapshots.Length > 1
            ? null
            : (profile?.Noise > VisibleFloor * lowest ? profile!.Noise : lowest) * data.MeanLooks;
        Noise = EnergyBudget.Floor(scatter, ofProfile) ?? (all > (1 + AboveNoise) * typical ? typical : all);
        Explained = Math.Clamp(1 - (unexplained / total), 0, 1);
    }

    /// <summary>The variance of one sample's noise.</summary>
    public double Noise { get; }

    /// <summary>The share of the channel's energy, noise included, that the room accounts for.</summary>
    public double Explained { get; }

    /// <summary>Whether diffuse multipath is certain: it has a decay, or is well above the noise where no mask lets leakage in.</summary>
    public bool IsDiffuse
    {
        get
        {
            RealVector clear = fit.Paths.Aggregate(fit.Data.Present, (elements, path) => elements * path.Mask.Visible);
            double power = fit.Residual.Energy().Dot(clear * fit.Data.Looks) / clear.Sum() / fit.Data.Band.Count;
            return HasDecay || (fit.Data.Means.RepeatNoise is not null && power > (1 + ClearlyAboveNoise) * Noise);
        }
    }

    public bool HasDecay => profile is not null;

    /// <summary>The power that the room leaves in the mean sweeps beyond their noise and the leakage through masks.</summary>
    public double Excess => fit.Noise.Variance - (Noise / fit.Data.MeanLooks) - fit.Room.Indices.Sum(Leakage);

    /// <summary>The diffuse multipath in the channel's units, or null if there is too little.</summary>
    public DiffuseMultipath? Diffuse() => Excess is var power && power > AboveNoise * Noise / fit.Data.MeanLooks
        ? new(fit.Data.Means.InChannelUnits(power), profile?.Decay / Physics.SpeedOfLight)
        : null;

    /// <summary>The mean power that a path leaks through its mask. It is in the residual, but is no diffuse multipath.</summary>
    private double Leakage(int path)
    {
        var measured = MeasuredAmplitude.Of(fit, path);
        RealVector power = (measured.Value.Power() - (1 / measured.Weight.Max(1e-30))) * fit.Fields[path].Unblocked.Power();
        return Math.Max(0, power.Dot(fit.Paths[path].Mask.Blocked)) / fit.Data.Measured.Length;
    }
}
