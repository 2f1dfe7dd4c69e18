namespace ElaaLab.Cli.Tests;

public class UsageMistakeTests
{
    [Theory]
    [InlineData("estimate a.h5 --path 3", "'--path' is an unknown option of 'estimate'. Did you mean '--paths'?")]
    [InlineData("estimate --path=3 a.h5", "'--path' is an unknown option of 'estimate'. Did you mean '--paths'?")]
    [InlineData("run a.yaml --dryrun", "'--dryrun' is an unknown option of 'run'. Did you mean '--dry-run'?")]
    [InlineData("init -force", "'-force' is an unknown option of 'init'. Did you mean '--force'?")]
    [InlineData("calibrate solt --short a.s2p --opne b.s2p", "'--opne' is an unknown option of 'solt'. Did you mean '--open'?")]
    [InlineData("estimat --paths 3", "'estimat' is not a command. Did you mean 'estimate'?")]
    public void A_mistyped_word_is_named_with_the_nearest_right_one(string line, string start) => Assert.StartsWith(start, MistakeIn(line));

    [Theory]
    [InlineData("estimate -- --odd")]
    [InlineData("import -y5mm.s2p -5mm.s2p --dry-run")]
    [InlineData("estimate a.h5 --box -1,-2,0,6,2,3")]
    [InlineData("study a.yaml --out b --slurm --sbatch --partition=short")]
    public void A_value_may_start_with_a_hyphen(string line) => Assert.Null(MistakeIn(line));

    private static string? MistakeIn(string line) => UsageMistake.In(CommandLine.Build().Parse(line.Split(' ')), line.Split(' '));
}
