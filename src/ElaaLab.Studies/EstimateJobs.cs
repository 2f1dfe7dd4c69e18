using ElaaLab.Priors;
using ElaaLab.Studies.Slurm;

namespace ElaaLab.Studies;

/// <summary>
/// Spreads <c>elaalab estimate --json</c> over a job array. Each recording's line is kept as a part, and the merge joins them.
/// </summary>
public sealed record EstimateJobs
{
    private const string Result = "estimates.jsonl";

    /// <summary>One of <see cref="Estimators.Names"/>.</summary>
    public string Method { get; init; } = Estimators.Names[0];

    /// <summary>A prior file, or the name of a shipped prior.</summary>
    public string? Prior { get; init; }

    /// <summary>The number of paths. By default it is found.</summary>
    public int? Paths { get; init; }

    /// <summary>A recording of the clear scene, against which shadows are judged.</summary>
    public string? Reference { get; init; }

    /// <summary>A box that holds the sources.</summary>
    public SourceBox? Box { get; init; }

    /// <summary>Whether to follow shadows and blockers through the snapshots.</summary>
    public bool Track { get; init; }

    /// <summary>Submits the shards that have a recording with no part yet, and a merge that writes <c>estimates.jsonl</c>.</summary>
    /// <exception cref="InputException">An input is wrong, the result exists, or Slurm is missing or refuses the jobs.</exception>
    public async Task<SlurmSubmission> SubmitAsync(
        IReadOnlyList<string> recordings, string output, SlurmOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        List<string> flags = Flags();
        if (recordings.FirstOrDefault(recording => !File.Exists(recording)) is { } absent)
        {
            throw new InputException($"{absent}: there is no such file.");
        }

        var jobs = new JobArray(output, Path.Join(output, Result), options);
        await jobs.CheckAsync(cancellation);
        string folder = Path.GetFullPath(output), result = Path.Join(folder, Result);
        string[] parts = [.. recordings.Select(recording => Path.Join(folder, "parts", $"{Fingerprint([recording, .. flags])}.json"))];
        OutputFile.RefuseToOverwrite(Path.Join(output, Result), options.Overwrite);
        Directory.CreateDirectory(Path.Join(folder, "parts"));

        ILookup<int, int> missing = Enumerable.Range(0, parts.Length).Where(i => !File.Exists(parts[i])).DistinctBy(i => parts[i])
            .ToLookup(i => 1 + (i % options.Shards));
        string Estimates(IEnumerable<int> shard) =>
            string.Join("\n", shard.Select(i => $"    estimate {Shell.Words([recordings[i], parts[i]])}"));
        string shardScript = $$"""
            status=0
            estimate() {
              {{Shell.Words([.. options.Tool, "estimate", "--json", .. flags])}} {{Shell.Threads(options.Threads)}} -- "$1" > "$2.partial" &&
                mv "$2.partial" "$2" || { rm -f "$2.partial"; status=1; }
            }
            case $SLURM_ARRAY_TASK_ID in
            {{string.Join("\n", missing.Select(shard => $"  {shard.Key})\n{Estimates(shard)};;"))}}
            esac
            exit $status
            """;
        string mergeScript = $$"""
            result={{Shell.Quote(result)}} status=0
            add() {
              cat "$2" 2> /dev/null || { printf '%s has no estimate. See the logs of the shards, and submit again.\n' "$1" >&2; status=1; }
            }
            {
            {{string.Join("\n", recordings.Select((recording, i) => $"  add {Shell.Words([recording, parts[i]])}"))}}
            } > "$result.partial"
            [ $status = 0 ] && mv "$result.partial" "$result" || { rm -f "$result.partial"; exit 1; }
            """;
        return await jobs.SubmitAsync([.. missing.Select(shard => shard.Key).Order()], shardScript, mergeScript, cancellation);
    }

    /// <summary>The flags of every estimate. A wrong method or prior is refused here, and not on every node.</summary>
    private List<string> Flags()
    {
        List<string> flags = ["--method", Estimators.Create(Method).Name];
        if (Prior is not null)
        {
            PriorFile.Load(Prior);
            flags.AddRange("--prior", Prior);
        }

        if (Reference is not null)
        {
            flags.AddRange(
                "--reference", File.Exists(Reference) ? Reference : throw new InputException($"{Reference}: there is no such file."));
        }

        if (Box is var (a, b))
        {
            flags.Add(FormattableString.Invariant($"--box={a.X},{a.Y},{a.Z},{b.X},{b.Y},{b.Z}"));
        }

        if (Track)
        {
            flags.Add(Estimators.Create(Method) is JointEstimator
                ? "--track"
                : throw new InputException($"The {Method} method cannot track shadows through the snapshots. Use the joint method."));
        }

        return Paths is null ? flags : [.. flags, "--paths", FormattableString.Invariant($"{Paths}")];
    }

    /// <summary>
    /// Changes with the words and with any file that one of them names, so a part is never taken for that of other inputs.
    /// </summary>
    private static string Fingerprint(IEnumerable<string> words)
    {
        static string Stamp(string word) => new FileInfo(word) is { Exists: true } file
            ? FormattableString.Invariant($"{word}\0{file.FullName}\0{file.Length}\0{file.LastWriteTimeUtc.Ticks}")
            : word;

        return ContentHash.OfText(string.Join('\0', words.Select(Stamp)))[..24];
    }
}
