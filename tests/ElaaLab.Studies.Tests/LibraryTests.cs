using ElaaLab.Estimation;
using ElaaLab.Methods;
using ElaaLab.Simulation;

namespace ElaaLab.Studies.Tests;

/// <summary>Simulation, methods and studies through their public types alone.</summary>
public sealed class LibraryTests
{
    private static readonly ArrayGeometry Line = ArrayGeometry.Line(32, 0.005);
    private static readonly double[] Band = FrequencyGrid.Even(30e9, 30.1e9, 4);
    private static readonly Scene Shadowed = new() { Snr = 25, User = new() { Range = 1, Angle = 0.3, Blocked = [new(20, 25)] } };

    private static readonly Dictionary<string, Scene> Wrong = new()
    {
        ["Give either"] = new() { User = new() },
        ["BlockedShare"] = Shadowed with { BlockedShare = 30 },
        ["Snr"] = Shadowed with { Snr = double.NaN },
        ["Width"] = Shadowed with { Screens = [new() { Centre = default, Width = -1 }] },
        ["not a number"] = new() { User = new() { Range = 1, Angle = double.NaN } },
        ["blocked at 0-3"] = new() { User = new() { Range = 1, Blocked = [new(0, 3)] } },
    };

    public static TheoryData<string> Faults => [.. Wrong.Keys];

    [Fact]
    public void A_simulated_channel_is_estimated_to_within_a_few_times_its_bound()
    {
        SimulatedChannel simulated = Shadowed.Simulate(Line, Band);

        PathEstimate path = Assert.Single(Estimators.Create("paper").Estimate(simulated.Channel, new() { Paths = 1 }).Paths);

        double bound = Math.Sqrt(CramerRaoBound.Of(simulated)[0]!.PositionVariance);
        Assert.InRange(path.Position!.Value.DistanceTo(simulated.Truth[0].Position), 0, 4 * bound);
        Assert.Equal(simulated.Truth[0].Visible, path.Visibility.Select(probability => probability > 0.5));
    }

    [Theory, MemberData(nameof(Faults))]
    public void A_scene_made_in_code_is_checked_as_a_file_is(string message) =>
        Assert.Contains(
            message, Assert.Throws<InputException>(() => Wrong[message].Simulate(Line, Band)).Message, StringComparison.Ordinal);

    [Fact]
    public void A_cancelled_study_goes_on_from_the_trials_that_it_has()
    {
        using var folder = new TempFolder();
        using var stop = new CancellationTokenSource();
        var study = Study.Parse(Settings.SmallStudy);
        List<int> done = [];
        var cancelling = new StudyOptions { Threads = 1, Progress = new Listener(now => (now.Done == 2 ? stop : null)?.Cancel()) };

        Assert.ThrowsAny<OperationCanceledException>(() => study.Run(folder.Path, cancelling, stop.Token));
        Assert.Contains("lacks 2 trials", Assert.Throws<IOException>(() => study.Merge(folder.Path)).Message, StringComparison.Ordinal);
        StudyResults results = study.Run(folder.Path, new() { Progress = new Listener(now => done.Add(now.Done)) });

        Assert.Equal([2, 3, 4], done);
        Assert.Equal((0, 1), (results[1, 0].Missed.Value, results[1, 1].Missed.Value));
        Assert.True(File.Exists(folder["position-rmse.png"]));
    }

    [Fact]
    public async Task A_study_that_is_in_no_file_is_not_submitted()
    {
        using var folder = new TempFolder();
        var study = Study.Parse(Settings.SmallStudy, folder["unsaved.yaml"]);

        var error = await Assert.ThrowsAsync<InputException>(() => study.SubmitAsync(folder["out"]));

        Assert.Contains("Save it there", error.Message, StringComparison.Ordinal);
    }

    private sealed class Listener(Action<StudyProgress> listen) : IProgress<StudyProgress>
    {
        public void Report(StudyProgress value) => listen(value);
    }
}
