using ElaaLab.Studies.Trials;

namespace ElaaLab.Studies.Tests.Trials;

public sealed class StudyFolderTests : IDisposable
{
    private readonly TempFolder temporary = new();
    private readonly Study study;
    private readonly StudyFolder folder;

    public StudyFolderTests()
    {
        study = Study.Load(temporary.Write("study.yaml", Settings.SmallStudy));
        folder = new(temporary["out"], study);
    }

    [Fact]
    public void Wherever_a_file_is_torn_its_whole_lines_are_kept()
    {
        Run(1, 1);
        string file = Directory.GetFiles(temporary["out/trials"]).Single(), text = File.ReadAllText(file);

        for (int length = 0; length < text.Length; length += 37)
        {
            File.WriteAllText(file, text[..length]);
            Assert.Equal(text[..(length + 1)].Count(c => c == '\n'), folder.Read().Count);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(16)]
    public void The_shards_hold_every_trial_once(int count)
    {
        for (int shard = 1; shard <= count; shard++)
        {
            Run(shard, count);
        }

        Assert.Equal(study.Keys.ToHashSet(), folder.Read().Keys.ToHashSet());
        Assert.Equal(study.Keys.Count(), Directory.GetFiles(temporary["out/trials"]).SelectMany(File.ReadLines).Count());
    }

    [Fact]
    public void Another_study_gets_the_folder_only_by_force()
    {
        Run(1, 2);
        var other = new StudyFolder(temporary["out"], Study.Load(temporary.Write("other.yaml", Settings.SmallStudy + "\nsnapshots: 2")));

        Assert.Contains("--force", Assert.Throws<InputException>(() => other.Claim(force: false)).Message, StringComparison.Ordinal);
        Assert.Equal(2, folder.Read().Count);
        other.Claim(force: true);
        Assert.Empty(folder.Read());
    }

    [Theory]
    [InlineData("results.csv", "mine", "results.csv exists")]
    [InlineData("study.json", "[]", "does not describe an ElaaLab study")]
    [InlineData("study.json", """{"format": "elaalab-study", "format_version": 2}""", "newer than this release")]
    public void A_file_that_is_not_ours_is_left_alone(string name, string text, string message)
    {
        string file = temporary.Write($"out/{name}", text);

        Assert.Contains(message, Assert.Throws<InputException>(() => folder.Claim(force: false)).Message, StringComparison.Ordinal);
        Assert.Equal(text, File.ReadAllText(file));
    }

    [Fact]
    public void A_folder_of_format_version_1_still_opens_whole()
    {
        var stored = new StudyFolder(Repository.PathTo("tests/ElaaLab.Studies.Tests/Formats/study-1"), study);

        stored.Check();
        var results = new StudyResults(study, stored.Read());

        Assert.Equal((0, 1), (results[1, 0].Missed.Value, results[1, 1].Missed.Value));
        Assert.InRange(results[1, 0].Position.Value, 0.001, 0.1);
    }

    [Theory]
    [InlineData("scene.leakage, values: [static, fresh]")]
    [InlineData("scene.snr, values: [null]")]
    [InlineData("scene.blocked_share, values: [0, 100 %]")]
    public void Tables_and_figures_survive_named_values_and_empty_scores(string vary)
    {
        string text = Settings.SmallStudy.Replace("scene.snr, values: [15 dB, 25 dB]", vary, StringComparison.Ordinal);
        Study odd = Study.Load(temporary.Write("odd.yaml", text));

        Assert.Empty(odd.Run(temporary["odd"]).Warnings);
        Assert.DoesNotMatch("NaN|Infinity", File.ReadAllText(temporary["odd/results.csv"]));
    }

    public void Dispose() => temporary.Dispose();

    private void Run(int shard, int shards)
    {
        folder.Claim(force: false);
        study.RunShard(temporary["out"], shard, shards, new() { Threads = 1 });
    }
}
