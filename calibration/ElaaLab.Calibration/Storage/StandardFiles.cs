using System.Numerics;
using ElaaLab.Formats;
using ElaaLab.Recordings;

namespace ElaaLab.Calibration;

/// <summary>Reads standards that were measured or defined elsewhere.</summary>
internal static class StandardFiles
{
    /// <exception cref="InputException">The file is not Touchstone.</exception>
    public static Measurement Touchstone(string path)
    {
        TouchstoneNetwork network = TouchstoneNetwork.Load(path);
        return new(path, network.Frequencies, network.Parameters.ToDictionary(name => name, network.Trace))
        {
            ReferenceImpedance = network.References[0],
            Warnings = network.Warnings,
        };
    }

    /// <summary>Each element's raw channel, averaged over the snapshots, with any drift removed.</summary>
    /// <exception cref="InputException">An element was not measured.</exception>
    public static Measurement[] Elements(RecordingContent recording, string name)
    {
        RecordingContent raw = Calibrator.Apply(recording, calibration: null);
        RecordingHeader header = raw.Header;
        return [.. Enumerable.Range(0, header.Geometry.Count).Select(element =>
        {
            Complex[][][] sweeps = [.. Enumerable.Range(0, header.Snapshots).Select(snapshot =>
            {
                var sweep = new Complex[header.Frequencies.Count];
                raw.Channel(snapshot, element, sweep);
                return new[] { sweep };
            }).Where(sweep => sweep[0].Any(Complex.IsFinite))];
            return sweeps.Length > 0
                ? Measurement.Mean($"{name}, element {element + 1}", header.Frequencies, [header.Parameters[0]], sweeps)
                : throw new InputException(
                    $"{name}: element {element + 1} was not measured, and every port needs its reference. Finish the run with --resume.");
        })];
    }
}
