using System.Security.Cryptography;
using System.Text;
using ElaaLab.Campaigns;
using ElaaLab.Estimation;
using ElaaLab.Files;
using ElaaLab.Methods;
using ElaaLab.Priors;
using ElaaLab.Simulation;
using ElaaLab.Studies.Trials;

namespace ElaaLab.Studies.Design;

/// <summary>A study file, read and checked at every one of its values.</summary>
internal sealed class Study
{
    public const int MostTrials = 1_000_000;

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

    public string Source { get; }

    public string Text { get; }

    public string Name { get; }

    public StudyAxis Axis { get; }

    /// <summary>The setting at each of the axis's values.</summary>
    public IReadOnlyList<Setting> Settings { get; }

    public IReadOnlyList<string> Methods { get; }

    /// <summary>The number of trials at each value.</summary>
    public int Trials { get; }

    /// <summary>Changes with everything on which a trial's result depends. The number of trials and the looks are no part of it.</summary>
    public string Fingerprint { get; }

    /// <summary>Every trial. The values take turns, so that the work left is always like the work done.</summary>
    public IEnumerable<TrialKey> Keys =>
        from trial in Enumerable.Range(0, Trials) from value in Enumerable.Range(0, Settings.Count) select new TrialKey(value, trial);

    public static Study Load(string path) => new(path, TextFile.Read(path, YamlFile.MaxBytes));

    private static string Method(YamlValue name) => Placed(name, "", () => Estimators.Spell((name as YamlScalar)?.Text ?? name.Canonical));

    /// <summary>A study's sweep may give <c>bandwidth</c> in place of <c>stop</c>, so that the bandwidth can be varied.</summary>
    private static YamlMap WithStop(YamlMap root)
    {
        if (root["sweep"] is not YamlMap sweep || sweep["bandwidth"] is not { } bandwidth || sweep["start"] is not { } start)
        {
            return root;
        }

        static double Hertz(YamlValue value, string name) => (double)YamlBinder.Bind(value, typeof(double), name, "Hz");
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

    private Setting PrepareAt(StudyFile file, YamlValue value) =>
        Placed(value, $"At {Axis.Key} = {StudyAxis.TextOf(value)}: ", () => Prepare(file));

    private Setting Prepare(StudyFile file)
    {
        ArrayGeometry geometry = arrays[file.Array] = arrays.GetValueOrDefault(file.Array) ?? file.Array.Geometry(folder);
        if (geometry.Aperture == 0)
        {
            throw new InputException("The array needs elements at two places or more.");
        }

        if ((double)file.Snapshots * geometry.Count * file.Sweep.Points > ChannelData.MaxSamples)
        {
            throw new InputException(
                $"A trial has more than the limit of {ChannelData.MaxSamples} samples. Use fewer elements, points or snapshots.");
        }

        if (file.KnownPathCount && file.Scene.Sources.Count > JointEstimator.MaxPaths)
        {
            throw new InputException(
                $"The methods fit at most {JointEstimator.MaxPaths} paths. Use fewer scatterers, or set known_path_count: false.");
        }

        if (file.Scene.Sources.Any(source => source.Gain == 0))
        {
            throw new InputException("A path with a gain of 0 cannot be found. Remove it from the scene.");
        }

        // Tracing the scene once brings its faults out now, and not on a node of a cluster.
        _ = new SceneModel(file.Scene, geometry);
        IsingPrior? prior = file.Prior is null ? null : PriorFile.Load(file.Prior, folder).For(geometry);
        return new Setting(file.Scene, geometry, file.Sweep.Frequencies(), file.Snapshots)
        {
            AbsoluteDelays = file.AbsoluteDelays,
            Options = new() { Paths = file.KnownPathCount ? file.Scene.Sources.Count : null, Prior = prior, Threads = 1 },
        };
    }

    private string Digest(YamlMap root, Variation vary, StudyFile[] files)
    {
        IEnumerable<string> named = files.SelectMany(file => new[] { file.Array.File, file.Prior }).OfType<string>().Distinct()
            .Select(name => Path.Combine(folder, name)).Where(File.Exists);
        IEnumerable<string> parts =
            [
                root.Without(Fixed).Canonical, vary.Key, .. vary.Values.Select(value => value.Canonical), .. Methods,
                .. named.Select(File.ReadAllText),
            ];
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', parts))));
    }
}
