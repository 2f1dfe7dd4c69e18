namespace ElaaLab.Calibration.Tests;

/// <summary>The public measurements of a 43.5 GHz analyser and its kit.</summary>
internal static class VnaData
{
    public static string Folder => Repository.Shared("data/vna-cal");

    public static StandardData Raw(string standard, string kind = "S_param") =>
        StandardData.Load(Path.Join(Folder, "raw", $"{standard}_{kind}_001.s2p"));

    public static StandardData Defined(string start) =>
        StandardData.Load(Directory.GetFiles(Path.Join(Folder, "kit"), $"{start}*.s?p").Single());

    public static StandardSet Kit() =>
        new() { ShortCircuit = [Defined("short")], OpenCircuit = [Defined("open")], Load = [Defined("match")], Thru = Defined("Thru") };

    public static StandardSet Measured(params int[] ports) => new()
    {
        ShortCircuit = [.. ports.Select(port => Raw($"short_p{port}"))],
        OpenCircuit = [.. ports.Select(port => Raw($"open_p{port}"))],
        Load = [.. ports.Select(port => Raw($"match_p{port}"))],
        Thru = Raw("thru"),
    };
}
