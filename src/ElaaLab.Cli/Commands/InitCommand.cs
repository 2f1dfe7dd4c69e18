namespace ElaaLab.Cli.Commands;

internal static class InitCommand
{
    private const string DefaultName = "campaign.yaml";

    public static Command Create()
    {
        var file = new Argument<string>("file")
        {
            Description = "The file to write, or a folder for it.",
            DefaultValueFactory = _ => DefaultName,
        };
        var force = Flag.Force();
        var command = new Command("init", "Write a starter campaign that runs on the simulated device.") { file, force };
        command.SetAction(parsed => Write(parsed.GetRequiredValue(file), parsed.GetValue(force)));
        return command;
    }

    private static void Write(string place, bool force)
    {
        string path = Directory.Exists(place) || Path.EndsInDirectorySeparator(place) ? Path.Join(place, DefaultName) : place;
        OutputFile.RefuseToOverwrite(path, force);
        using var starter = new StreamReader(typeof(InitCommand).Assembly.GetManifestResourceStream("starter.yaml")!);
        OutputFile.WriteText(path, starter.ReadToEnd());
        Console.WriteLine($"Wrote {path}. Run it with: elaalab run {(path.Contains(' ') ? $"\"{path}\"" : path)} --out runs/first");
    }
}
