namespace ElaaLab.Cli.Commands;

/// <summary>A file or a folder in <c>samples</c> or in <c>samples/benches</c>. The tool holds a copy of each.</summary>
internal sealed class Sample
{
    private const string Root = "samples/", Benches = "samples/benches/";

    private readonly string[] resources;

    private Sample(IGrouping<string, string> files)
    {
        (Name, resources) = (files.Key, [.. files]);
        (Kind, NextSteps) = Describe(Name, isBench: PathOf(resources[0]).StartsWith(Benches, StringComparison.Ordinal));
    }

    public static IEnumerable<Sample> All => typeof(Sample).Assembly.GetManifestResourceNames()
        .Where(resource => resource.StartsWith(Root, StringComparison.Ordinal))
        .Order(StringComparer.Ordinal)
        .GroupBy(resource => Path.GetFileNameWithoutExtension(PathOf(resource).Replace(Benches, Root).Split('/')[1]))
        .Select(files => new Sample(files))
        .OrderBy(sample => sample.Kind, StringComparer.Ordinal);

    public string Name { get; }

    public string Kind { get; }

    /// <summary>The commands to run in its folder.</summary>
    public string[] NextSteps { get; }

    public IEnumerable<string> FileNames => resources.Select(resource => Path.GetFileName(PathOf(resource)));

    /// <summary>An archive brings the packages that the C# samples need. Whoever installed the packed tool has a folder of them.</summary>
    private static string Packages => Path.Join(AppContext.BaseDirectory, "packages") is var folder && Directory.Exists(folder)
        ? Messages.Quoted($"--property:ElaaLabPackages={folder}")
        : "--property:ElaaLabPackages=FOLDER_OF_THE_NUPKG_FILES";

    public static Sample Named(string name) =>
        All.FirstOrDefault(sample => Names.Same(sample.Name, Path.GetFileNameWithoutExtension(name)))
        ?? throw new InputException($"'{name}' is not a sample. {Names.Suggest(name, All.Select(sample => sample.Name))}");

    public static byte[] Embedded(string resource)
    {
        using Stream stream = typeof(Sample).Assembly.GetManifestResourceStream(resource)!;
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>Writes the files that the folder lacks. If it has another file under one of their names, nothing is written.</summary>
    public void WriteTo(string folder)
    {
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
        {
            throw new InputException($"'{folder}' is a file or no name at all. Name a folder for the sample.");
        }

        var files = FileNames.Zip(resources, (name, resource) => (Path: Path.Join(folder, name), Bytes: Embedded(resource)))
            .Where(file => !Holds(file.Path, file.Bytes)).ToList();
        if (files.Select(file => file.Path).FirstOrDefault(Path.Exists) is { } taken)
        {
            throw new InputException($"{taken} exists, and a sample never replaces a file. Choose another folder.");
        }

        files.ForEach(file => OutputFile.WriteBytes(file.Path, file.Bytes));
    }

    private static bool Holds(string path, byte[] bytes) =>
        new FileInfo(path) is { Exists: true } file && file.Length == bytes.Length && File.ReadAllBytes(path).SequenceEqual(bytes);

    /// <summary>A build on Windows puts backslashes in the names of resources.</summary>
    private static string PathOf(string resource) => resource.Replace('\\', '/');

    private static (string Kind, string[] NextSteps) Describe(string name, bool isBench) => name switch
    {
        "calibration" => ("a simulated campaign with its calibration", [
            "elaalab calibrate back-to-back survey.yaml --attenuator 30dB --yes --out switch.cal.h5",
            "elaalab run survey.yaml --yes --out runs/survey"]),
        "embedding" => ("code: a C# program that uses the libraries; needs the .NET SDK", [$"dotnet run {Packages}"]),
        "plugin" => ("code: a plugin in C#; needs the .NET SDK", [
            $"dotnet build --output bin/echo {Packages}", "elaalab run echo.yaml --plugins bin/echo --out runs/echo"]),
        "python" => ("code: a Python client of 'elaalab serve'", ["python drive_campaign.py --help"]),
        "reading" => ("code: reading a recording in Python and in MATLAB", ["python read_recording.py RECORDING.h5"]),
        "scenes" => ("a scene for a rehearsal", ["elaalab emulate --scene hall.yaml --run --out runs/hall"]),
        _ when isBench => ("a real bench, to rehearse and then adapt", [$"elaalab emulate {name}.yaml --run --out runs/{name}"]),
        _ when name.EndsWith("-study", StringComparison.Ordinal) => ("a study", [$"elaalab study {name}.yaml --out runs/{name}"]),
        _ => ("a simulated campaign", [$"elaalab run {name}.yaml --out runs/{name}"]),
    };
}
