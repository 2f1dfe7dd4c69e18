using System.Numerics;
using MathNet.Numerics;

namespace ElaaLab.Priors.Patterns;

/// <summary>The recording of a scene without the obstacle.</summary>
/// <param name="recording">The recording.</param>
/// <param name="perPath">Whether the fit needs each path's own shadow.</param>
/// <param name="cancellation">Stops the estimator.</param>
internal sealed class ClearScene(UnlabelledRecording recording, bool perPath, CancellationToken cancellation)
{
    /// <summary>With this share of the power, the strongest path's shadow is the channel's.</summary>
    private const double Dominant = 0.9;

    /// <summary>Paths are trusted if they account for this share of what is not noise.</summary>
    private const double WellExplained = 0.8;

    /// <summary>More paths than this are what a bench that is not calibrated, or a dense room, looks like.</summary>
    private const int MostPaths = 8;

    private readonly Lazy<IReadOnlyList<PathEstimate>?> paths =
        new(() => perPath ? recording.Estimate(new(), cancellation).Paths : PathsIfSeveral(recording, cancellation));

    public UnlabelledRecording Recording => recording;

    /// <summary>Whether only shadows of single paths will do.</summary>
    public bool NeedsPaths { get; } = perPath;

    /// <summary>The paths to compare one by one, or null to compare the channel as a whole.</summary>
    public IReadOnlyList<PathEstimate>? Paths => paths.Value;

    /// <summary>An obstacle shadows each path somewhere else, so where several matter, the ratio of the channels would blur them.</summary>
    private static IReadOnlyList<PathEstimate>? PathsIfSeveral(UnlabelledRecording recording, CancellationToken cancellation)
    {
        using var search = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            ChannelEstimate estimate = recording.Estimate(new() { Progress = new PathLimit(search) }, search.Token);
            double[] powers = [.. estimate.Paths.Select(path => path.Gain.MagnitudeSquared())];
            bool several = powers.Length > 1 && powers.Max() < Dominant * powers.Sum();
            return several && estimate.Explained >= WellExplained * SignalShare(recording.ReadChannel()) ? estimate.Paths : null;
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return null;
        }
    }

    /// <summary>The share of the energy that is not noise. Only repeated snapshots tell noise from what the paths leave out.</summary>
    private static double SignalShare(ChannelData channel)
    {
        double power = channel.Samples.ToArray().Where(Complex.IsFinite).Average(sample => sample.MagnitudeSquared());
        return 1 - (new ChannelRatio(channel, channel).NoiseVariance / power);
    }

    /// <summary>Ends a search as soon as it has found too many paths, since the rest of it would take long and change nothing.</summary>
    private sealed class PathLimit(CancellationTokenSource search) : IProgress<int>
    {
        public void Report(int value)
        {
            if (value > MostPaths)
            {
                search.Cancel();
            }
        }
    }
}
