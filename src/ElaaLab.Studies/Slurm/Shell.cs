namespace ElaaLab.Studies.Slurm;

/// <summary>Writes POSIX shell in which users' text stays text.</summary>
internal static class Shell
{
    public static string Quote(string text) => $"'{text.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    public static string Words(IEnumerable<string> words) => string.Join(' ', words.Select(Quote));

    /// <summary>The threads of one shard: those that the user asked for, or else the cores that Slurm granted.</summary>
    public static string Threads(int? asked) =>
        asked is null ? "--threads \"${SLURM_CPUS_PER_TASK:-1}\"" : FormattableString.Invariant($"--threads {asked}");
}
