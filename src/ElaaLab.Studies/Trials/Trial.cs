using ElaaLab.Estimation;
using ElaaLab.Methods;
using ElaaLab.Methods.LeastSquares;
using ElaaLab.Simulation;
using ElaaLab.Studies.Design;
using ElaaLab.Studies.Scoring;

namespace ElaaLab.Studies.Trials;

/// <summary>
/// One simulated channel. It depends on the scene's seed and the trial's number alone, and every method gets the same one.
/// </summary>
internal sealed class Trial
{
    private readonly Setting setting;
    private readonly SceneModel model;

    public Trial(Setting setting, int number)
    {
        this.setting = setting;
        long seed = (long)(new KeyedRandom("trial", setting.Scene.Seed, number).Uniform() * long.MaxValue);
        var bench = new SimulatedBench(setting.Scene with { Seed = seed }, setting.Geometry, setting.Snapshots);
        model = bench.ModelAt(0);
        Channel = bench.Channel(setting.Frequencies, absoluteDelays: setting.AbsoluteDelays);
        Truth = model.Truth(setting.Frequencies.Average());
    }

    public ChannelData Channel { get; }

    public IReadOnlyList<PathTruth> Truth { get; }

    public static TrialResult Run(Study study, TrialKey key, CancellationToken cancellation)
    {
        Setting setting = study.Settings[key.Value];
        var trial = new Trial(setting, key.Trial);
        IReadOnlyList<PathBound?> bounds = CramerRao.For(setting, trial.Truth);
        return new(
            key,
            [.. trial.Truth.Zip(
                bounds, (path, bound) => new TruePath(Coordinates(path.Position), path.Gain.Magnitude, Runs(path.Visible), bound))],
            [.. study.Methods.Select(method => trial.Compare(trial.Estimate(method, cancellation)))]);
    }

    public ChannelEstimate Estimate(string method, CancellationToken cancellation = default) =>
        (method == KnownSnsEstimator.MethodName ? new KnownSnsEstimator([.. Truth.Select(Blockage)]) : Estimators.Create(method))
            .Estimate(Channel, setting.Options, cancellation);

    private static double[] Coordinates(Point3 point) => [point.X, point.Y, point.Z];

    private static IReadOnlyList<ElementRange> Runs(IEnumerable<bool> visible) =>
        ElementRange.Runs(visible.Index().Where(element => !element.Item).Select(element => element.Index));

    private static FoundPath Found(PathEstimate path) => new(
        path.Position is { IsFinite: true } position ? Coordinates(position) : null,
        path.Gain.Magnitude,
        Runs(path.Visibility.Select(probability => probability is not < 0.5)));

    /// <summary>The one thing of the truth that reaches a method. Behind a screen, it is the amplitude at the middle of the band.</summary>
    private KnownBlockage Blockage(PathTruth path, int index)
    {
        double middle = setting.Frequencies.Average();
        return new(
            [.. from t in Enumerable.Range(0, setting.Snapshots)
                from n in Enumerable.Range(0, setting.Geometry.Count)
                select model.Amplitude(index, t, setting.Geometry[n], middle)],
            [.. path.Visible]);
    }

    private MethodResult Compare(ChannelEstimate estimate) => new(
        estimate.Paths.Count,
        estimate.Elapsed.TotalSeconds,
        [.. PathMatching.Match(Truth, estimate.Paths, setting.Geometry).Select(path => path is null ? null : Found(path))]);
}
