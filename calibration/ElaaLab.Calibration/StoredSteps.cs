using System.Runtime.InteropServices;
using System.Text.Json;

namespace ElaaLab.Calibration;

/// <summary>
/// Keeps each step of a guided calibration on disk, so that an interruption does not undo an hour of connecting cables.
/// <see cref="RfCalibration.Save"/> removes the steps of the file that it writes.
/// </summary>
public sealed class StoredSteps
{
    private const string Format = "elaalab-calibration-step", Extension = ".step.json";
    private const int Version = 1;

    internal StoredSteps(string calibrationPath) => Folder = calibrationPath + ".steps";

    /// <summary>Where the steps are kept.</summary>
    public string Folder { get; }

    /// <summary>Whether any connection has been measured.</summary>
    public bool HasSteps => Directory.Exists(Folder) && Directory.EnumerateFiles(Folder, "*" + Extension).Any();

    /// <summary>The steps of a calibration that is to be saved at a path.</summary>
    /// <param name="calibrationPath">Where the calibration will be saved.</param>
    /// <param name="resume">Whether to go on with the steps of an unfinished calibration.</param>
    /// <param name="overwrite">Whether a calibration at the path may be replaced, and steps that are not resumed be deleted.</param>
    /// <exception cref="InputException">The calibration could not be saved there, or an unfinished one is in the way.</exception>
    public static StoredSteps For(string calibrationPath, bool resume = false, bool overwrite = false)
    {
        CalibrationFile.RefuseToOverwrite(calibrationPath, overwrite);
        var steps = new StoredSteps(calibrationPath);
        if (steps.HasSteps && !resume)
        {
            (overwrite ? steps : throw new InputException(
                $"{steps.Folder} holds an unfinished calibration. Add --resume to go on with it, or --force to start again.")).Clear();
        }

        return steps;
    }

    internal void Clear()
    {
        if (Directory.Exists(Folder))
        {
            Array.ForEach(Directory.GetFiles(Folder, "*" + Extension), PatientFiles.Delete);
            if (!Directory.EnumerateFileSystemEntries(Folder).Any())
            {
                PatientFiles.DeleteFolder(Folder);
            }
        }
    }

    /// <summary>The step of that name, or null if it is still to be measured.</summary>
    internal StandardData? Find(IStandardsBench bench, string name, string instruction)
    {
        string? path = bench.Setups.Select(setup => PathOf(setup, name, instruction)).FirstOrDefault(File.Exists);
        try
        {
            if (path is null
                || JsonSerializer.Deserialize<Step>(File.ReadAllBytes(path)) is not { Format: Format, Version: Version } step)
            {
                return null;
            }

            var traces = step.Traces.ToDictionary(trace => trace.Key, trace => MemoryMarshal.Cast<byte, Complex>(trace.Value).ToArray());
            return new(name, bench.Header.Frequencies, traces) { NoiseVariance = step.NoiseVariance, Overloaded = step.Overloaded };
        }
        catch (JsonException)
        {
            return null;
        }
    }

    internal void Keep(IStandardsBench bench, StandardData step, string instruction)
    {
        var traces = step.Traces.ToDictionary(trace => trace.Key, trace => MemoryMarshal.AsBytes(trace.Value.AsSpan()).ToArray());
        string json = JsonSerializer.Serialize(new Step(Format, Version, traces, step.NoiseVariance, step.Overloaded));
        bench.Setups.ToList().ForEach(setup => OutputFile.WriteText(PathOf(setup, step.Name, instruction), json));
    }

    private string PathOf(string setup, string name, string instruction) =>
        Path.Join(Folder, ContentHash.OfText($"{setup}\n{name}\n{instruction}")[..16] + Extension);

    private sealed record Step(string Format, int Version, Dictionary<string, byte[]> Traces, double? NoiseVariance, bool Overloaded);
}
