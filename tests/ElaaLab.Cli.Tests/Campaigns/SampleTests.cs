using ElaaLab.Campaigns;
using ElaaLab.Cli.Commands;
using ElaaLab.Studies;

namespace ElaaLab.Cli.Tests.Campaigns;

public class SampleTests
{
    public static TheoryData<string> Names { get; } = [.. Sample.All.Select(sample => sample.Name)];

    [SkippableFact]
    public async Task Every_file_in_the_samples_folder_belongs_to_a_sample()
    {
        Skip.IfNot(Path.Exists(Repository.PathTo(".git")), "Needs a clone.");
        string tracked = (await ChildProcess.RunAsync("git", "ls-files", "samples")).Succeeded();
        IEnumerable<string> files = tracked.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(path => Path.GetFileName(path));
        Assert.Empty(files.Except(Sample.All.SelectMany(sample => sample.FileNames)));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public async Task A_written_sample_needs_nothing_outside_its_folder(string name)
    {
        using var folder = new TempFolder();
        await using ToolHost host = await ToolHost.StartAsync(pluginFolders: null);
        var sample = Sample.Named(name);
        sample.WriteTo(folder["sample"]);
        Assert.All(Directory.GetFiles(folder["sample"]), file => Assert.DoesNotMatch(@"\.\.[/\\]", File.ReadAllText(file)));

        foreach (string[] step in sample.NextSteps.Select(step => step.Split(' ')))
        {
            Assert.Empty(step.Where(word => Path.GetExtension(word) is ".yaml" or ".py").Except(sample.FileNames));
            if (step is ["elaalab", "run" or "emulate", var campaign, "--out" or "--run", ..])
            {
                Assert.NotEmpty(host.Runner.Plan(Campaign.Load(folder[$"sample/{campaign}"]), folder["sample/runs"]).Points);
            }
            else if (step is ["elaalab", "study", var study, ..])
            {
                Assert.NotEmpty(Study.Load(folder[$"sample/{study}"]).Methods);
            }
        }

        Assert.Equal([folder["sample"]], Directory.GetFileSystemEntries(folder.Path));
    }

    [Fact]
    public async Task The_printed_commands_calibrate_the_survey_where_it_was_written()
    {
        using var folder = new TempFolder();
        string[] lines = (await Tool.RunAsync("init", "--sample", "calibration", folder["my lab"])).Succeeded()
            .Split('\n', StringSplitOptions.TrimEntries);
        Assert.Equal($"cd \"{folder["my lab"]}\"", lines[1]);
        foreach (string command in new[] { lines[2], lines[3] + " --dry-run", "elaalab run analyser.yaml --dry-run" })
        {
            using ChildProcess tool = Tool.Start(command.Split(' ')[1..], folder["my lab"]);
            (await tool.FinishAsync()).Succeeded();
        }
    }

    [Fact]
    public void A_changed_file_is_kept_and_nothing_is_written_beside_it()
    {
        using var folder = new TempFolder();
        Sample.Named("rail").WriteTo(folder.Path);
        Sample.Named("rail.yaml").WriteTo(folder.Path);
        folder.Write("survey.yaml", "mine");

        var refusal = Assert.Throws<InputException>(() => Sample.Named("calibration").WriteTo(folder.Path));
        Assert.Contains("survey.yaml exists", refusal.Message);
        Assert.Equal(["rail.yaml", "survey.yaml"], Directory.GetFiles(folder.Path).Select(Path.GetFileName).Order());
        Assert.Equal("mine", File.ReadAllText(folder["survey.yaml"]));
    }

    [Fact]
    public async Task The_names_are_listed_when_none_or_a_wrong_one_is_given()
    {
        string list = (await Tool.RunAsync("init", "--sample")).Succeeded();
        string complaint = Assert.Throws<InputException>(() => Sample.Named("vna-gbrl")).Message;
        Assert.Contains("Did you mean 'vna-grbl'?", complaint);
        Assert.All([list, complaint], text => Assert.All(Sample.All, sample => Assert.Contains(sample.Name, text)));
    }
}
