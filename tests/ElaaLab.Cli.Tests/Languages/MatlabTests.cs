namespace ElaaLab.Cli.Tests.Languages;

public sealed class MatlabTests
{
    [SkippableFact]
    public async Task The_function_estimates_from_arrays_in_Octave_with_spaces_and_quotes_in_its_paths()
    {
        string octave = Outside.Program("octave-cli");
        using var folder = new TempFolder();
        string temporary = Directory.CreateDirectory(folder["Zoë's files"]).FullName;
        string tool = File.CreateSymbolicLink(folder["the tool"], Path.ChangeExtension(Tool.Assembly, null)).FullName;
        string[] paths = [Repository.PathTo("src/matlab"), Repository.PathTo("tests/ElaaLab.Cli.Tests/Languages")];

        using var process = new ChildProcess(
            octave, ["--norc", "--no-history", "--path", paths[0], "--path", paths[1], "--eval", "check_estimate(); disp('passed')"],
            folder.Path, new Dictionary<string, string>
            {
                ["ELAALAB_TOOL"] = tool,
                ["TMPDIR"] = temporary,
                ["TMP"] = temporary,
            });

        Assert.Equal("passed\n", (await process.FinishAsync()).Succeeded());
    }

    /// <summary>Octave accepts more than MATLAB does, and says so on request.</summary>
    [SkippableFact]
    public async Task The_function_uses_none_of_the_syntax_that_only_Octave_has()
    {
        string file = Repository.PathTo("src/matlab/elaalab_estimate.m");
        ProcessResult parsed = await ChildProcess.RunAsync(
            Outside.Program("octave-cli"), "--norc", "--no-history", "--path", Path.GetDirectoryName(file)!,
            "--eval", "warning('error', 'Octave:language-extension'); disp(nargin('elaalab_estimate'))");

        Assert.Equal("-4\n", parsed.Succeeded());
        Assert.DoesNotMatch(@"\bend(if|for|while|function|_try_catch)\b|unwind_protect|\bprintf\b|(?m)^\s*#", File.ReadAllText(file));
    }
}
