using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Serialization;
using ElaaLab.Studies.Output;

namespace ElaaLab.Studies.Trials;

/// <summary>
/// A study's output folder. <c>study.json</c> says which study it holds, and <c>trials</c> has a line of JSON for each finished
/// trial. Every process appends to a file of its own there, so shards need no locks, and a kill tears one line at most.
/// </summary>
internal sealed class StudyFolder(string path, Study study)
{
    private const string Format = "elaalab-study";
    private const int Version = 1;

    private static readonly JsonSerializerOptions Json = new(SnakeCaseJson.Options)
    {
        IgnoreReadOnlyProperties = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters = { new ElementRangeText() },
    };

    private string ManifestFile => Path.Join(path, "study.json");

    private string TrialsFolder => Path.Join(path, "trials");

    /// <summary>
    /// Takes the folder for this study. Trials that it has already are kept, unless <paramref name="force"/> discards them.
    /// </summary>
    public void Claim(bool force)
    {
        if (path.Length == 0 || File.Exists(path))
        {
            throw new InputException($"'{path}' is not a folder. Give --out a folder, which need not exist.");
        }

        if (force)
        {
            Array.ForEach(TrialFiles(), PatientFiles.Delete);
        }
        else if (File.Exists(ManifestFile))
        {
            Check();
        }
        else
        {
            foreach (string file in StudyOutput.Files.Select(name => Path.Join(path, name)).Concat(TrialFiles()))
            {
                OutputFile.RefuseToOverwrite(file, force);
            }
        }

        var manifest = new Manifest(Format, Version, study.Fingerprint, Software.NameAndVersion, study.Text);
        OutputFile.WriteText(ManifestFile, JsonSerializer.Serialize(manifest, Json) + "\n");
    }

    /// <summary>Requires that the folder was claimed for this very study.</summary>
    public void Check()
    {
        const string Remedy = "Choose another folder, or add --force to discard its trials.";
        Manifest? manifest = Parse<Manifest>(TextFile.Read(ManifestFile, 8L * YamlFile.MaxBytes));
        string? problem = manifest switch
        {
            null or { Format: not Format } => $"{ManifestFile} does not describe an ElaaLab study. {Remedy}",
            { FormatVersion: > Version } =>
                $"{ManifestFile} has format version {manifest.FormatVersion}, which is newer than this release reads. Update ElaaLab.",
            _ when manifest.Fingerprint != study.Fingerprint =>
                $"{path} holds the trials of another study, or {study.Source} has changed. {Remedy}",
            _ => null,
        };
        if (problem is not null)
        {
            throw new InputException(problem);
        }
    }

    /// <summary>The finished trials. A line that is torn or damaged is passed over, so its trial is run again.</summary>
    public Dictionary<TrialKey, TrialResult> Read()
    {
        Dictionary<TrialKey, TrialResult> done = [];
        foreach (string file in TrialFiles(study.Fingerprint[..8]))
        {
            using var reader = new StreamReader(new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
            while (reader.ReadLine() is { } line)
            {
                if (Parse<TrialResult>(line) is { } trial && trial.Methods.Count == study.Methods.Count)
                {
                    done.TryAdd(trial.Key, trial);
                }
            }
        }

        return done;
    }

    /// <summary>Runs those of the trials that are not done, side by side, and stores each as it ends.</summary>
    public void Complete(TrialKey[] keys, StudyOptions options, CancellationToken cancellation)
    {
        TrialKey[] missing = [.. keys.Except(Read().Keys)];
        var progress = new StudyProgress { Done = keys.Length - missing.Length, Total = keys.Length };
        options.Progress?.Report(progress);
        if (missing.Length == 0)
        {
            return;
        }

        using StreamWriter output = Append();
        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = options.Threads ?? Environment.ProcessorCount,
            CancellationToken = cancellation,
        };
        Parallel.ForEach(Partitioner.Create(missing, EnumerablePartitionerOptions.NoBuffering), parallel, key =>
        {
            string line = JsonSerializer.Serialize(Trial.Run(study, key, cancellation), Json) + "\n";
            lock (output)
            {
                output.Write(line);
                options.Progress?.Report(progress = progress with { Done = progress.Done + 1 });
            }
        });
    }

    /// <summary>
    /// A new file for this process's trials. Its name ties them to the study, so a straggler of an earlier one is never counted.
    /// </summary>
    private StreamWriter Append()
    {
        Directory.CreateDirectory(TrialsFolder);
        string file = Path.Join(TrialsFolder, $"{study.Fingerprint[..8]}-{Guid.NewGuid():N}.jsonl");
        return new(new FileStream(file, FileMode.CreateNew, FileAccess.Write, FileShare.Read)) { AutoFlush = true };
    }

    private static T? Parse<T>(string text)
        where T : class
    {
        try
        {
            return JsonSerializer.Deserialize<T>(text, Json);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private string[] TrialFiles(string prefix = "????????") =>
        Directory.Exists(TrialsFolder) ? [.. Directory.GetFiles(TrialsFolder, $"{prefix}-*.jsonl").Order(StringComparer.Ordinal)] : [];

    private sealed record Manifest(
        string Format, int FormatVersion, string? Fingerprint = null, string? Software = null, string? Study = null);
}
