namespace ElaaLab.Cli.Tests.Studies;

/// <summary>A study of every method that takes a moment, in a folder whose name a shell would mangle.</summary>
internal sealed class SmallStudy : IDisposable
{
    public const string File = "my 'study'.yaml";

    private readonly TempFolder temporary = new();

    public SmallStudy(int trials = 4)
    {
        Folder = Directory.CreateDirectory(temporary[OperatingSystem.IsWindows() ? "it's a $HOME %j" : "it's a \"$HOME\" `x` %j"]).FullName;
        Write(trials);
    }

    public string Folder { get; }

    public string this[string name] => Path.Join(Folder, name);

    public void Write(int trials, int seed = 1) => System.IO.File.WriteAllText(this[File], $$"""
        sweep: { start: 30 GHz, bandwidth: 2 MHz, points: 2 }
        array: { elements: 32, spacing: 5 mm }
        snapshots: 2
        scene:
          seed: {{seed}}
          user: { range: 1 m, angle: 15 deg, blocked: [20-25] }
          scatterers: [{ range: 0.8 m, angle: -30 deg, gain: 0.6 }]
        vary: { key: scene.snr, values: [15 dB, 25 dB] }
        trials: {{trials}}
        """);

    public ChildProcess Start(params string[] arguments) => Tool.Start(["study", File, .. arguments], Folder);

    public async Task<ProcessResult> RunAsync(params string[] arguments)
    {
        using ChildProcess tool = Start(arguments);
        return await tool.FinishAsync();
    }

    /// <summary>The text of the tables that must not depend on how the study was run.</summary>
    public string Accuracy(string output) =>
        System.IO.File.ReadAllText(this[$"{output}/results.csv"]) + System.IO.File.ReadAllText(this[$"{output}/paths.csv"]);

    public string[] TrialFiles(string output) =>
        Directory.Exists(this[$"{output}/trials"]) ? Directory.GetFiles(this[$"{output}/trials"]) : [];

    public void Dispose() => temporary.Dispose();
}
