using System.Numerics;

namespace ElaaLab.Estimation.Joint.Reporting;

/// <summary>Turns the best fit into an estimate, in the channel's own units and from the centre of the whole array.</summary>
internal sealed class EstimateBuilder(ChannelData channel, Outcome outcome, ReferenceComparison? comparison)
{
    private readonly Fit fit = outcome.Fit;
    private readonly Observation data = outcome.Fit.Data;

    public ChannelEstimate ToEstimate(string method)
    {
        var budget = new EnergyBudget(outcome);
        SourceGeometry? geometry = fit.Paths.Length == 0 ? null : new SourceGeometry(outcome, channel.AbsoluteDelays);
        double looks = LeakageLooks.Of(channel, fit);
        PathEstimate[] paths = [.. fit.Indices.Select(l =>
            Describe(geometry!, l, comparison?.Profiles[l] ?? PathProfile.Of(fit, l)) with { LeakageLooks = looks })];
        int[] order = [.. Enumerable.Range(0, paths.Length).OrderByDescending(l => paths[l].Gain.Magnitude)];
        var reconstruction = new Reconstruction(channel, fit);
        return new()
        {
            Method = method,
            Paths = Array.ConvertAll(order, l => paths[l]),
            NoiseVariance = data.Means.InChannelUnits(budget.Noise),
            Explained = budget.Explained,
            Diffuse = budget.DiffusePower is { } power
                ? new(data.Means.InChannelUnits(power), fit.Problem.Diffuse?.Decay / Physics.SpeedOfLight)
                : null,
            Warnings = new Warnings(channel, outcome, budget, order).All(geometry, comparison),
            Reconstruct = reconstruction.Make,
        };
    }

    private PathEstimate Describe(SourceGeometry geometry, int index, PathProfile profile)
    {
        Point3 toCentre = channel.Geometry.Centre - data.Frame.Centre;
        bool located = geometry.HasRange(index);
        Source source = (located ? geometry[index] : geometry[index] with { Curvature = 0 }).SeenFrom(toCentre);
        Point3 direction = source.Direction;
        return new()
        {
            LineOfSight = index == geometry.LineOfSight,
            Kind = geometry.Kinds[index],
            Angle = Math.Atan2(direction.Y, direction.X),
            Elevation = data.Frame.TellsElevation ? Math.Atan2(direction.Z, double.Hypot(direction.X, direction.Y)) : null,
            Range = located ? 1 / source.Curvature : null,
            Length = data.Band.Count > 1 ? source.Length : null,
            Position = located ? geometry.PositionOf(index) : null,
            PositionCovariance = geometry.CovarianceOf(index),
            Gain = GainAt(geometry, index, toCentre),
            Visibility = profile.Visibility.ToArray(data.Elements),
            Amplitude = profile.Amplitude.ToArray(data.Elements),
            Envelope = fit.Paths[index].Wave.Taper.Values?.ToArray(data.Elements) ?? [],
            AmplitudeVariance = profile.Variance.ToArray(data.Elements),
        };
    }

    /// <summary>A whole period of delay turns every tone by the same phase, which the gain must give back.</summary>
    private Complex GainAt(SourceGeometry geometry, int index, Point3 offset)
    {
        int each = NormalEquations.ParametersOfPath(data);
        Complex gain = NormalEquations.Moved(fit.Paths[index].Gain, geometry.Posterior.Step.AsSpan(index * each, each));
        double phase = (data.Band.Offsets[0] * geometry.ShiftOf(index)) - (data.Band.Carrier * geometry[index].Excess(offset));
        return gain * Complex.FromPolarCoordinates(data.Means.Scale / geometry[index].DistanceRatio(offset), phase);
    }
}
