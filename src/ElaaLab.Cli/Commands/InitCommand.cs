namespace ElaaLab.Cli.Commands;

internal static class InitCommand
{
    private const string DefaultName = "campaign.yaml";

    public static Command Create()
    {
        var place = Flag.Optional(
            "file", $"The file to write, or a folder for it. By default {DefaultName}. With --sample, the folder, by default this one.");
        var sample = Flag.Of<string?>("--sample", "Write this sample in place of the starter. Without a name, list the samples.", "NAME");
        sample.Arity = ArgumentArity.ZeroOrOne;
        var force = Flag.Force();
        var command = new Command("init", "Write a starter campaign that runs on the simulated device, or a sample.")
        {
            place, sample, force,
        };
        command.SetAction(parsed =>
        {
            if (parsed.GetResult(sample) is null)
            {
                WriteStarter(parsed.GetValue(place) ?? DefaultName, parsed.GetValue(force));
            }
            else if (parsed.GetValue(sample) is { } name)
            {
                WriteSample(Sample.Named(name), parsed.GetValue(place) ?? ".");
            }
            else
            {
                ListSamples();
            }
        });
        return command;
    }

    private static void WriteStarter(string place, bool force)
    {
        string path = Directory.Exists(place) || Path.EndsInDirectorySeparator(place) ? Path.Join(place, DefaultName) : place;
        OutputFile.RefuseToOverwrite(path, force);
        OutputFile.WriteBytes(path, Sample.Embedded("starter.yaml"));
        Console.WriteLine($"Wrote {path}. Run it with: elaalab run {Messages.Quoted(path)} --out runs/first");
    }

    private static void WriteSample(Sample sample, string folder)
    {
        sample.WriteTo(folder);
        bool here = Path.GetRelativePath(".", folder) == ".";
        Console.WriteLine($"Wrote {string.Join(", ", sample.FileNames)}{(here ? "" : $" in {folder}")}. Next:");
        string[] steps = here ? sample.NextSteps : [$"cd {Messages.Quoted(folder)}", .. sample.NextSteps];
        Array.ForEach(steps, step => Console.WriteLine($"  {step}"));
    }

    private static void ListSamples()
    {
        Console.WriteLine("Write one of these with: elaalab init --sample NAME [FOLDER]");
        Messages.Table("  ", Sample.All.Select(sample => new[] { sample.Name, sample.Kind }));
    }
}
