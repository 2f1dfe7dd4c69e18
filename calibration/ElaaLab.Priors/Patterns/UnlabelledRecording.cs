using ElaaLab.Recordings;

namespace ElaaLab.Priors.Patterns;

/// <summary>
/// A recording whose paths the estimator finds. Each path gives a pattern. The file is read anew in each round, so that many fit in
/// memory.
/// </summary>
/// <param name="name">The file, for messages.</param>
/// <param name="read">Gives the channel.</param>
/// <param name="geometry">The array.</param>
/// <param name="paths">The number of paths, or null to find it.</param>
internal sealed class UnlabelledRecording(string name, Func<ChannelData> read, ArrayGeometry geometry, int? paths) : IPatternSource
{
    public string Name => name;

    public double? Spacing => geometry.Neighbours.Spacing;

    public bool UsesEstimator => true;

    /// <exception cref="InputException">The file is not a recording.</exception>
    public static UnlabelledRecording Open(string path, int? paths)
    {
        using var recording = Recording.Open(path);
        return new(path, Read, recording.Header.Geometry, paths);

        ChannelData Read()
        {
            using var again = Recording.Open(path);
            return again.ReadChannel();
        }
    }

    public static Amplitude[] AmplitudesOf(PathEstimate path) =>
        [.. path.Amplitude.Zip(path.AmplitudeVariance, (value, variance) => new Amplitude(value, variance))];

    public ChannelData ReadChannel() => read();

    /// <summary>Runs on one thread, since the recordings are spread over the cores.</summary>
    public ChannelEstimate Estimate(EstimatorOptions options, CancellationToken cancellation)
    {
        ChannelData channel = read();
        try
        {
            return new JointEstimator().Estimate(channel, options with { Paths = options.Paths ?? paths, Threads = 1 }, cancellation);
        }
        catch (InputException error)
        {
            throw new InputException($"{name}: {error.Message}", error);
        }
    }

    public Pattern PatternOf(PathEstimate path, Amplitude[] amplitudes) =>
        new AmplitudePattern(geometry.Neighbours, amplitudes, path.LeakageLooks) { LineOfSight = path.LineOfSight };

    public (IReadOnlyList<Pattern> Patterns, IReadOnlyList<string> Warnings) Read(IsingPrior prior, CancellationToken cancellation)
    {
        ChannelEstimate estimate = Estimate(new() { Prior = prior }, cancellation);
        return (
            [.. estimate.Paths.Select(path => PatternOf(path, AmplitudesOf(path)))],
            estimate.Paths.Count == 0 ? ["no path stands out from the noise."] : []);
    }
}
