namespace ElaaLab.Studies.Tests.Design;

public sealed class StudyTests : IDisposable
{
    private const string Vary = "key: scene.snr, values: [15 dB, 25 dB]";

    private readonly TempFolder folder = new();

    [Fact]
    public void Any_value_of_the_scene_the_array_or_the_sweep_can_be_varied()
    {
        Assert.Equal([0.1, 0.5], Varying("scene.blocked_share", "10 %, 0.5").Settings.Select(s => s.Scene.BlockedShare));
        Assert.Equal([2, 3], Varying("scene.user.range", "2 m, 300 cm").Settings.Select(s => s.Scene.User.Range));
        Assert.Equal([32, 64], Varying("array.elements", "32, 64").Settings.Select(s => s.Geometry.Count));
        Assert.Equal([30.1e9, 31e9], Varying("sweep.bandwidth", "100 MHz, 1 GHz").Settings.Select(s => s.Frequencies[^1]));
    }

    [Theory]
    [InlineData("scene.snr", "-5 dB, 0, 10 db", "SNR (db)", new[] { -5.0, 0, 10 })]
    [InlineData("scene.snr", "-5, 10", "SNR", new[] { -5.0, 10 })]
    [InlineData("sweep.bandwidth", "100 MHz, 1 GHz", "Bandwidth (GHz)", new[] { 0.1, 1 })]
    [InlineData("scene.user.angle", "0, 30 deg", "Angle (deg)", new[] { 0.0, 30 })]
    [InlineData("scene.blocked_share", "0, 0.25, 50 %", "Blocked share (%)", new[] { 0.0, 25, 50 })]
    [InlineData("scene.leakage", "static, fresh", "Leakage", null)]
    [InlineData("scene.user.blocked", "[1-4], [1-4, 9-12]", "Blocked", null)]
    public void The_axis_has_the_values_in_one_unit(string key, string values, string title, double[]? numbers)
    {
        StudyAxis axis = Varying(key, values).Axis;

        Assert.Equal(title, axis.Title);
        Assert.Equal(numbers, axis.Numbers);
    }

    [Theory]
    [InlineData("scene.snr", "scene.snrr", "line 5: 'snrr' is not a key of 'scene'. Did you mean 'snr'?")]
    [InlineData("scene.snr", "trials", "line 5: 'trials' cannot be varied")]
    [InlineData("[15 dB, 25 dB]", "[]", "line 5: 'values' needs at least one value")]
    [InlineData("25 dB]", "25 dB], show: 20 dB", "line 5: 'show' must be one of the values: 15 dB, 25 dB")]
    [InlineData(Vary, "key: array.elements, values: [32, 16]", "At array.elements = 16: The scene's user is blocked at 20-25")]
    [InlineData("no-sns", "no-snr", "line 6: There is no method 'no-snr'. Did you mean 'no-sns'?")]
    [InlineData("trials: 2", "trials: 600000", "more than the limit of 1000000 trials")]
    [InlineData("25 dB]", "25 dB], names: [low]", "line 5: 'names' needs one name for each of the 2 values")]
    [InlineData("vary:", "#", "'vary' is missing")]
    public void A_mistake_is_refused_with_its_place_and_remedy(string right, string wrong, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Load(right, wrong)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("trials: 2", "trials: 50  # more", true)]
    [InlineData("25 dB]", "25 dB], names: [low, high], show: high, label: Signal", true)]
    [InlineData("25 dB", "26 dB", false)]
    [InlineData("20-25", "20-26", false)]
    [InlineData("paper, ", "", false)]
    public void Only_what_changes_a_trial_changes_the_fingerprint(string before, string after, bool same) =>
        Assert.Equal(same, Load(before, before).Fingerprint == Load(before, after).Fingerprint);

    [Fact]
    public void A_changed_file_of_positions_changes_the_fingerprint()
    {
        string With(int spacing)
        {
            folder.Write("array.csv", $"y_mm\n{string.Join('\n', Enumerable.Range(0, 32).Select(n => n * spacing))}");
            return Load("elements: 32, spacing: 5 mm", "file: array.csv").Fingerprint;
        }

        Assert.NotEqual(With(5), With(4));
    }

    [Fact]
    public void Every_sample_study_is_valid() =>
        Assert.All(
            ["paper", "blockage"], name => Assert.Equal(6, Study.Load(Repository.PathTo($"samples/{name}-study.yaml")).Methods.Count));

    public void Dispose() => folder.Dispose();

    private Study Varying(string key, string values) => Load(Vary, $"key: {key}, values: [{values}]");

    private Study Load(string before, string after) =>
        Study.Load(folder.Write("study.yaml", Settings.SmallStudy.Replace(before, after, StringComparison.Ordinal)));
}
