using ElaaLab.Formats;
using ElaaLab.Studies.Output;
using ElaaLab.Studies.Slurm;

namespace ElaaLab.Studies;

/// <summary>Compares methods over seeded trials of a simulated scene, at each value of one key.</summary>
public sealed class Study
{
    internal const int MostTrials = 1_000_000;

    private static readonly string[] Fixed = ["name", "vary", "methods", "trials"];

    /// <summary>Where the files that the study names are looked for.</summary>
    private readonly string folder;

    /// <summary>Values with the same array share one geometry, and with it the methods' dictionaries.</summary>
    private readonly Dictionary<ArraySection, ArrayGeometry> arrays = [];

    private Study(string path, string text)
    {
        folder = Path.GetDirectoryName(path) is { Length: > 0 } beside ? beside : ".";
        YamlMap root = YamlFile.Parse(text, path);
        YamlValue given =
            root["vary"] ?? throw root.Error("'vary' is missing. Add one such as vary: { key: scene.snr, values: [0 dB, 10 dB] }.");
        Variation vary = given.Bind<Variation>("'vary'");
        if (Fixed.Any(key => Names.Same(key, vary.Key.Split('.')[0])))
        {
            throw given.Error($"'{vary.Key}' cannot be varied. Choose a key such as scene.snr, array.elements or sweep.bandwidth.");
        }

        StudyFile[] files = [.. vary.Values.Select(value => WithStop((YamlMap)root.With(vary.Key, value)).Bind<StudyFile>("the study"))];
        (Source, Text, Trials, Axis) = (path, text, files[0].Trials, new(vary));
        Name = files[0].Name ?? Path.GetFileNameWithoutExtension(path);
        Methods = files[0].Methods is { Count: > 0 } listed ? [.. listed.Select(Method).Distinct()] : Estimators.Names;
        if ((long)Trials * files.Length > MostTrials)
        {
            throw given.Error($"{files.Length} values with {Trials} trials each are more than the limit of {MostTrials} trials in all.");
        }

        Settings = [.. files.Zip(vary.Values, PrepareAt)];
        Fingerprint = Digest(root, vary, files);
    }

    internal string Source { get; }

    internal string Text { get; }

    /// <summary>The name in the file, or else the file's own.</summary>
    public string Name { get; }

    /// <summary>What is varied, and its values.</summary>
    public StudyAxis Axis { get; }

    /// <summary>The setting at each of the axis's values.</summary>
    internal IReadOnlyList<Setting> Settings { get; }

    /// <summary>The names of the methods that are compared.</summary>
    public IReadOnlyList<string> Methods { get; }

    /// <summary>The number of trials at each value.</summary>
    public int Trials { get; }

    /// <summary>Changes with everything on which a trial's result depends. The number of trials and the looks are no part of it.</summary>
    internal string Fingerprint { get; }

    /// <summary>Every trial. The values take turns, so that the work left is always like the work done.</summary>
    internal IEnumerable<TrialKey> Keys =>
        from trial in Enumerable.Range(0, Trials) from value in Enumerable.Range(0, Settings.Count) select new TrialKey(value, trial);

    /// <summary>Reads a study file, and checks it at every one of its values.</summary>
    /// <exception cref="InputException">The file is missing or wrong. The message names the line.</exception>
    public static Study Load(string path) => new(path, TextFile.Read(path, YamlFile.MaxBytes));

    /// <summary>Reads a study from YAML text, as if from a file at <paramref name="path"/>.</summary>
    /// <exception cref="InputException">The text is wrong. The message names the line.</exception>
    public static Study Parse(string yaml, string path = "study.yaml") => new(path, yaml);

    /// <summary>Runs the trials that a folder lacks, and writes the tables and figures there. A cancelled run keeps its trials.</summary>
    /// <exception cref="InputException">The folder holds another study or other results, or a method refuses the scene.</exception>
    public StudyResults Run(string output, StudyOptions? options = null, CancellationToken cancellation = default)
    {
        new StudyFolder(output, this).Claim(options?.Overwrite ?? false);
        RunShard(output, 1, 1, options, cancellation);
        return Merge(output);
    }

    /// <summary>Submits the shards that lack a trial to Slurm, and a merge that writes the tables and figures.</summary>
    /// <exception cref="InputException">
    /// The study is in no file, the folder holds another study or other results, or Slurm is missing or refuses the jobs.
    /// </exception>
    public async Task<SlurmSubmission> SubmitAsync(string output, SlurmOptions? options = null, CancellationToken cancellation = default)
    {
        if (!File.Exists(Source) || TextFile.Read(Source, YamlFile.MaxBytes) != Text)
        {
            throw new InputException($"The nodes read the study from {Source}, which does not hold it. Save it there.");
        }

        options ??= new();
        var (jobs, trials) = (new JobArray(output, output, options), new StudyFolder(output, this));
        await jobs.CheckAsync(cancellation);
        trials.Claim(options.Overwrite);

        int[] shards = [.. Keys.Except(trials.Read().Keys).Select(key => ShardOf(key, options.Shards)).Distinct().Order()];
        string command = $"exec {Shell.Words([.. options.Tool, "study", Path.GetFullPath(Source), "--out", Path.GetFullPath(output)])}";
        string shard = FormattableString.Invariant(
            $"{command} --shard \"$SLURM_ARRAY_TASK_ID\" --shards {options.Shards} {Shell.Threads(options.Threads)}");
        return await jobs.SubmitAsync(shards, shard, $"{command} --merge", cancellation);
    }

    /// <summary>What one task of a job array does: runs part <paramref name="shard"/>, from 1, of a submitted study's trials.</summary>
    /// <exception cref="InputException">The folder is not this study's, or a method refuses the scene.</exception>
    public void RunShard(string output, int shard, int shards, StudyOptions? options = null, CancellationToken cancellation = default)
    {
        if (shard < 1 || shard > shards)
        {
            throw new InputException($"There is no shard {shard} among {shards}. They count from 1.");
        }

        var trials = new StudyFolder(output, this);
        trials.Check();
        trials.Complete([.. Keys.Where(key => ShardOf(key, shards) == shard)], options ?? new(), cancellation);
    }

    /// <summary>Scores the trials that a folder holds, and writes the tables and figures there.</summary>
    /// <exception cref="InputException">The folder is not this study's.</exception>
    /// <exception cref="IOException">A trial is missing.</exception>
    public StudyResults Merge(string output)
    {
        var trials = new StudyFolder(output, this);
        trials.Check();
        Dictionary<TrialKey, TrialResult> done = trials.Read();
        if (Keys.Except(done.Keys).Count() is > 0 and int missing)
        {
            throw new IOException(
                $"{output} lacks {Wording.Count(missing, "trial")}. See the logs of the shards, and run the study again.");
        }

        var results = new StudyResults(this, done);
        results.Warnings = StudyOutput.Write(results, output);
        return results;
    }

    /// <summary>Each shard has trials at every value, so all take about as long.</summary>
    private int ShardOf(TrialKey key, int shards) => 1 + (((key.Value * Trials) + key.Trial) % shards);

    private static string Method(YamlValue name) =>
        Placed(name, "", () => Estimators.CanonicalName((name as YamlScalar)?.Text ?? name.Canonical));

    /// <summary>A study's sweep may give <c>bandwidth</c> in place of <c>stop</c>, so that the bandwidth can be varied.</summary>
    private static YamlMap WithStop(YamlMap root)
    {
        if (root["sweep"] is not YamlMap sweep || sweep["bandwidth"] is not { } bandwidth || sweep["start"] is not { } start)
        {
            return root;
        }

        static double Hertz(YamlValue value, string name) => value.Bind<double>(name, "Hz");
        string stop = FormattableString.Invariant($"{Hertz(start, "'start'") + Hertz(bandwidth, "'bandwidth'"):R} Hz");
        return (YamlMap)root.With("sweep", sweep.Without("bandwidth").With("stop", new YamlScalar(bandwidth.File, bandwidth.Line, stop)));
    }

    private static T Placed<T>(YamlValue place, string context, Func<T> make)
    {
        try
        {
            return make();
        }
        catch (InputException error)
        {
            throw place.Error(context + error.Message);
        }
    }

    private Setting PrepareAt(StudyFile file, YamlValue value) => Placed(value, $"At {Axis.Key} = {StudyAxis.TextOf(value)}: ", () =>
        file.ToSetting(arrays[file.Array] = arrays.GetValueOrDefault(file.Array) ?? file.Array.Geometry(folder), folder));

    private string Digest(YamlMap root, Variation vary, StudyFile[] files)
    {
        IEnumerable<string> named = files.SelectMany(file => new[] { file.Array.File, file.Prior }).OfType<string>().Distinct()
            .Select(name => Path.Combine(folder, name)).Where(File.Exists);
        IEnumerable<string> parts =
            [
                root.Without(Fixed).Canonical, vary.Key, .. vary.Values.Select(value => value.Canonical), .. Methods,
                .. named.Select(File.ReadAllText),
            ];
        return ContentHash.OfText(string.Join('\n', parts));
    }
}
