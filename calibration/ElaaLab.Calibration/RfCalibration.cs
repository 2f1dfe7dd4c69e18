using System.Globalization;
using System.Numerics;
using ElaaLab.Plugins;
using ElaaLab.Recordings;

namespace ElaaLab.Calibration;

/// <summary>The errors of an RF chain.</summary>
/// <param name="Method">How they were found.</param>
/// <param name="Frequencies">Where they are known, in Hz and rising.</param>
/// <param name="Terms">The method's error terms, indexed [port][term][frequency]. Port n serves element n.</param>
internal sealed record RfCalibration(CalibrationMethod Method, IReadOnlyList<double> Frequencies, IReadOnlyList<Complex[][]> Terms)
{
    /// <summary>Settings that change the grid or the noise, and not the chain's response.</summary>
    private static readonly string[] HarmlessSettings = ["averages", "points", "start_hz", "stop_hz", "sweep_timeout_s"];

    /// <summary>The file's name, for messages.</summary>
    public string Name { get; init; } = "The calibration";

    /// <summary>Whether the one port serves every element, as on a rail.</summary>
    public bool IsShared { get; init; }

    /// <summary>Whether it removes every delay up to the antennas.</summary>
    public bool AbsoluteDelays { get; init; }

    /// <summary>The measured parameters that it corrects, in the method's order.</summary>
    public IReadOnlyList<string> Parameters { get; init; } = ["S21"];

    /// <summary>The impedance in ohms that corrected S-parameters refer to, which is the kit's.</summary>
    public double ReferenceImpedance { get; init; } = Measurement.UsualImpedance;

    /// <summary>The receiver that measured the standards, if known.</summary>
    public DeviceInfo? Receiver { get; init; }

    /// <summary>When, from what and with which software it was made, as named texts.</summary>
    public IReadOnlyDictionary<string, string> Provenance { get; init; } = new Dictionary<string, string>();

    /// <summary>Each reason to doubt it, such as a weak reference.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The file that it was loaded from, which recordings keep.</summary>
    public byte[]? File { get; init; }

    /// <exception cref="InputException">The file is missing, or not a calibration that this release reads.</exception>
    public static RfCalibration Load(string path) => CalibrationFile.Read(path);

    /// <inheritdoc cref="Load(string)"/>
    public static RfCalibration Load(byte[] file, string name) => CalibrationFile.Read(file, name);

    /// <summary>Returns each reason to doubt the calibration for a recording. What the header does not state is not checked.</summary>
    /// <exception cref="InputException">It cannot be applied: the ports, the band or the parameters do not match.</exception>
    public IReadOnlyList<MeasurementWarning> Check(RecordingHeader header)
    {
        if (!IsShared && Terms.Count != header.Geometry.Count)
        {
            throw new InputException(
                $"{Name} is for {Terms.Count} port{(Terms.Count == 1 ? "" : "s")}, but the array has {header.Geometry.Count} elements. "
                + "Calibrate each port of this array, or calibrate with --shared if one cable serves every element.");
        }

        _ = new Regridding(Frequencies, header.Frequencies, Name);
        _ = Inputs(header.Parameters.Count == 0 ? Parameters : header.Parameters);
        return [.. Warnings.Concat(Differences(header)).Select(Calibrator.CalibrationWarning)];
    }

    /// <summary>Where each parameter that the correction needs stands among the recorded ones.</summary>
    /// <exception cref="InputException">One is missing, or the first recorded one is not corrected.</exception>
    public int[] Inputs(IReadOnlyList<string> recorded)
    {
        List<string> names = [.. recorded.Select(name => name.ToUpperInvariant())];
        int[] inputs = Method.IsResponse ? [0] : [.. Parameters.Select(name => names.IndexOf(name.ToUpperInvariant()))];
        return inputs.Contains(0) && !inputs.Contains(-1)
            ? inputs
            : throw new InputException(
                $"{Name} needs the raw {string.Join(", ", Parameters)}, with the channel among them, "
                + $"but the sweeps hold {string.Join(", ", recorded)}. "
                + "Record those parameters, or calibrate back to back.");
    }

    private static bool SameSetting(string a, string b) =>
        double.TryParse(a, CultureInfo.InvariantCulture, out double x) && double.TryParse(b, CultureInfo.InvariantCulture, out double y)
            ? Math.Abs(x - y) <= 1e-6 * Math.Abs(x)
            : a.Equals(b, StringComparison.OrdinalIgnoreCase);

    private IEnumerable<string> Differences(RecordingHeader header)
    {
        if (Method.IsResponse && header.Parameters is [var channel, ..]
            && !channel.Equals(Parameters[0], StringComparison.OrdinalIgnoreCase))
        {
            yield return $"it was made for {Parameters[0]}, but the channel is {channel}.";
        }

        if (Receiver is null || !header.Devices.TryGetValue("receiver", out DeviceInfo? now))
        {
            yield break;
        }

        if (now.Identity != Receiver.Identity)
        {
            yield return $"it was made with {Receiver.Identity}, but the receiver is {now.Identity}.";
        }

        foreach (var (key, then) in Receiver.Settings.Where(setting => !HarmlessSettings.Contains(setting.Key)))
        {
            if (now.Settings.TryGetValue(key, out string? value) && !SameSetting(then, value))
            {
                yield return $"it was made with {key} = {then}, but the receiver has {value}. "
                    + "Calibrate with the settings of the measurement.";
            }
        }
    }
}
