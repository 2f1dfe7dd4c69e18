namespace ElaaLab.Studies.Trials;

/// <summary>Simulates one channel, gives it to each method, and keeps what the scores need.</summary>
internal static class Trial
{
    public static TrialResult Run(Study study, TrialKey key, CancellationToken cancellation)
    {
        Setting setting = study.Settings[key.Value];
        SimulatedChannel simulated = setting.Simulate(key.Trial);
        MethodResult Try(string method)
        {
            ChannelEstimate estimate = Estimators.Create(method, simulated).Estimate(simulated.Channel, setting.Options, cancellation);
            PathEstimate?[] matches = PathMatching.Match(simulated.Truth, estimate.Paths, setting.Geometry);
            return new(estimate.Paths.Count, estimate.Elapsed.TotalSeconds, [.. matches.Select(path => path is null ? null : Found(path))]);
        }

        try
        {
            return new(key, [.. simulated.Truth.Zip(CramerRaoBound.Of(simulated), True)], [.. study.Methods.Select(Try)]);
        }
        catch (InputException error)
        {
            throw new InputException($"{study.Source}: At {study.Axis.Key} = {study.Axis.Texts[key.Value]}: {error.Message}", error);
        }
    }

    private static TruePath True(PathTruth path, CramerRaoBound? bound) => new(
        Coordinates(path.Position),
        path.Gain.Magnitude,
        Runs(path.Visible),
        bound is null ? null : new(bound.PositionVariance, bound.GainVariance));

    private static double[] Coordinates(Point3 point) => [point.X, point.Y, point.Z];

    private static IReadOnlyList<ElementRange> Runs(IEnumerable<bool> visible) =>
        ElementRange.Runs(visible.Index().Where(element => !element.Item).Select(element => element.Index));

    private static FoundPath Found(PathEstimate path) => new(
        path.Position is { IsFinite: true } position ? Coordinates(position) : null,
        path.Gain.Magnitude,
        Runs(path.Visibility.Select(probability => probability is not < 0.5)));
}
