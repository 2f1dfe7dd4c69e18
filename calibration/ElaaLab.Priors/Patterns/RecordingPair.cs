using MathNet.Numerics;

namespace ElaaLab.Priors.Patterns;

/// <summary>A recording with an obstacle, and one of the same scene without it.</summary>
internal sealed class RecordingPair(UnlabelledRecording obstructed, ClearScene clear) : IPatternSource
{
    /// <summary>If more than this share of the elements has no weight, the user is told.</summary>
    private const double ManyWeak = 0.2;

    /// <summary>Directions within this many beamwidths belong to one path. A shadow shortens the array, and so loosens its angle.</summary>
    private const double SameDirection = 3;

    public string Name => obstructed.Name;

    public double? Spacing => obstructed.Spacing;

    public bool UsesEstimator => clear.Paths is not null;

    public (IReadOnlyList<Pattern> Patterns, IReadOnlyList<string> Warnings) Read(IsingPrior prior, CancellationToken cancellation)
    {
        ChannelData with = obstructed.ReadChannel(), without = clear.Recording.ReadChannel();
        with.CheckComparable(without, $"{Name} and its reference {clear.Recording.Name}");
        double beamwidth = Physics.SpeedOfLight / with.Frequencies[^1] / with.Geometry.Aperture;
        Pattern[] matched = clear.Paths is null ? [] : [.. ByPath(clear.Paths, beamwidth, prior, cancellation)];

        // Where no path is found in both recordings, the ratio of the channels still shows the shadow.
        bool byPath = matched.Length > 0 || clear.NeedsPaths;
        Pattern[] patterns = byPath ? matched : [new ChannelRatio(with, without).ToPattern()];
        List<string> warnings = [];
        if (patterns.Sum(pattern => pattern.Observed) < (1 - ManyWeak) * patterns.Length * with.Geometry.Count)
        {
            warnings.Add(
                $"over {100 * ManyWeak} % of the elements got no weight, as they were not measured or the clear channel is weak there.");
        }

        if (byPath && patterns.Length < Math.Max(1, clear.Paths?.Count ?? 0))
        {
            warnings.Add(
                "a path was not found in both recordings, and was left out. If it was wholly blocked, the fit understates the blockage.");
        }

        return (patterns, warnings);
    }

    /// <summary>An element at which the clear path is itself weak says nothing about the obstacle.</summary>
    private static Amplitude Divide(Amplitude with, Amplitude without)
    {
        double power = without.Value.MagnitudeSquared();
        return power > Math.Max(0.25, ChannelRatio.AboveNoise * without.NoiseVariance)
            ? new(with.Value / without.Value, (with.NoiseVariance + (with.Value.Magnitude > 0.5 ? without.NoiseVariance : 0)) / power)
            : Amplitude.Unknown;
    }

    private IEnumerable<Pattern> ByPath(
        IReadOnlyList<PathEstimate> paths, double beamwidth, IsingPrior prior, CancellationToken cancellation)
    {
        List<PathEstimate> found = paths.Count == 0
            ? []
            : [.. obstructed
                .Estimate(new() { Prior = prior, Paths = Math.Min(paths.Count, JointEstimator.MaxPaths) }, cancellation).Paths];
        foreach (PathEstimate path in paths)
        {
            double Apart(PathEstimate other) => other.Direction.DistanceTo(path.Direction);

            if (found.MinBy(Apart) is { } match && Apart(match) < SameDirection * beamwidth)
            {
                found.Remove(match);
                double gain = match.Gain.Magnitude / path.Gain.Magnitude;
                Amplitude[] ratios = [.. UnlabelledRecording.AmplitudesOf(match)
                    .Select(a => new Amplitude(a.Value * gain, a.NoiseVariance * gain * gain))
                    .Zip(UnlabelledRecording.AmplitudesOf(path), Divide)];
                yield return obstructed.PatternOf(match, ratios) with { LineOfSight = path.LineOfSight };
            }
        }
    }
}
