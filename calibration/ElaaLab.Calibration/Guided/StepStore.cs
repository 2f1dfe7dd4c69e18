using System.Numerics;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using ElaaLab.Files;

namespace ElaaLab.Calibration;

/// <summary>Keeps each step of a guided calibration on disk, so that an interruption does not undo an hour of connecting cables.</summary>
/// <param name="folder">Where the steps are kept until the calibration is written.</param>
/// <param name="setups">
/// Everything that a step depends on, as this release and then as earlier ones put it. Steps of another setup are not found.
/// </param>
internal sealed class StepStore(string folder, params IReadOnlyList<string> setups)
{
    private const string Format = "elaalab-calibration-step", Extension = ".step.json";
    private const int Version = 1;

    /// <summary>Whether an unfinished calibration left steps here.</summary>
    public static bool HasSteps(string folder) => Directory.Exists(folder) && Directory.EnumerateFiles(folder, "*" + Extension).Any();

    public static void Clear(string folder)
    {
        if (Directory.Exists(folder))
        {
            Array.ForEach(Directory.GetFiles(folder, "*" + Extension), File.Delete);
            if (!Directory.EnumerateFileSystemEntries(folder).Any())
            {
                Directory.Delete(folder);
            }
        }
    }

    /// <summary>The step of that name, or null if it is still to be measured.</summary>
    public Measurement? Find(string name, string instruction, IReadOnlyList<double> frequencies)
    {
        string? path = setups.Select(setup => PathOf(setup, name, instruction)).FirstOrDefault(File.Exists);
        try
        {
            if (path is null
                || JsonSerializer.Deserialize<Step>(File.ReadAllBytes(path)) is not { Format: Format, Version: Version } step)
            {
                return null;
            }

            var traces = step.Traces.ToDictionary(trace => trace.Key, trace => MemoryMarshal.Cast<byte, Complex>(trace.Value).ToArray());
            return new(name, frequencies, traces) { NoiseVariance = step.NoiseVariance, Overloaded = step.Overloaded };
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public void Keep(Measurement step, string instruction)
    {
        var traces = step.Traces.ToDictionary(trace => trace.Key, trace => MemoryMarshal.AsBytes(trace.Value.AsSpan()).ToArray());
        OutputFile.WriteText(
            PathOf(setups[0], step.Name, instruction),
            JsonSerializer.Serialize(new Step(Format, Version, traces, step.NoiseVariance, step.Overloaded)));
    }

    private string PathOf(string setup, string name, string instruction) =>
        Path.Join(
            folder, Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{setup}\n{name}\n{instruction}")), 0, 8) + Extension);

    private sealed record Step(string Format, int Version, Dictionary<string, byte[]> Traces, double? NoiseVariance, bool Overloaded);
}
