using System.Globalization;
using ElaaLab.Hdf5;

namespace ElaaLab.Calibration;

/// <summary>The errors of an RF chain. A <see cref="CalibrationMethod"/> finds them, and <see cref="Calibrator"/> removes them.</summary>
public sealed record RfCalibration
{
    /// <summary>Settings that change the grid or the noise, and not the chain's response.</summary>
    private static readonly string[] HarmlessSettings = ["averages", "points", "start_hz", "stop_hz", "sweep_timeout_s"];

    internal RfCalibration(ErrorModel model, IReadOnlyList<double> frequencies, IReadOnlyList<Complex[][]> terms) =>
        (Model, Frequencies, Terms) = (model, frequencies, terms);

    /// <summary>The method's name in files and on the command line, such as <c>back-to-back</c> or <c>solt</c>.</summary>
    public string Method => Model.Name;

    /// <summary>Where the errors are known, in Hz and rising.</summary>
    public IReadOnlyList<double> Frequencies { get; }

    /// <summary>The number of ports. Port n serves element n, unless the one port is shared.</summary>
    public int Ports => Terms.Count;

    /// <summary>The file's name, for messages.</summary>
    public string Name { get; internal init; } = "The calibration";

    /// <summary>Whether the one port serves every element, as on a rail.</summary>
    public bool IsShared { get; internal init; }

    /// <summary>Whether it removes every delay up to the antennas.</summary>
    public bool AbsoluteDelays { get; internal init; }

    /// <summary>The measured parameters that it corrects, in the method's order.</summary>
    public IReadOnlyList<string> Parameters { get; internal init; } = ["S21"];

    /// <summary>The impedance in ohms that corrected S-parameters refer to, which is the kit's.</summary>
    public double ReferenceImpedance { get; internal init; } = StandardData.UsualImpedance;

    /// <summary>The receiver that measured the standards, if known.</summary>
    public DeviceInfo? Receiver { get; internal init; }

    /// <summary>When, from what and with which software it was made, as named texts.</summary>
    public IReadOnlyDictionary<string, string> Provenance { get; internal init; } = new Dictionary<string, string>();

    /// <summary>Each reason to doubt it, such as a weak reference.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal ErrorModel Model { get; init; }

    /// <summary>The model's terms, indexed [port][term][frequency].</summary>
    internal IReadOnlyList<Complex[][]> Terms { get; init; }

    /// <summary>The file that it was loaded from.</summary>
    internal byte[]? File { get; init; }

    /// <summary>Loads a calibration file.</summary>
    /// <exception cref="InputException">The file is missing, or not a calibration that this release reads.</exception>
    public static RfCalibration Load(string path)
    {
        using Stream stream = InputFile.Open(path, CalibrationFile.MaxBytes);
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return Load(bytes, path);
    }

    /// <summary>Loads the content of a calibration file, such as a recording keeps. Messages call it <paramref name="name"/>.</summary>
    /// <exception cref="InputException">It is not a calibration that this release reads.</exception>
    public static RfCalibration Load(byte[] file, string name) => CalibrationFile.Read(file, name);

    /// <summary>Whether a file says that it is a calibration, of any version.</summary>
    public static bool IsCalibration(string path)
    {
        using Hdf5File? file = Hdf5File.IsHdf5(path) ? Hdf5File.Open(path) : null;
        return file?.Root.Text("format") == CalibrationFile.Format;
    }

    /// <summary>Saves it, and then removes any <see cref="StoredSteps"/> of that path.</summary>
    /// <exception cref="InputException">The file exists, and is not a calibration or <paramref name="overwrite"/> is false.</exception>
    public void Save(string path, bool overwrite = false, CancellationToken cancellation = default)
    {
        CalibrationFile.RefuseToOverwrite(path, overwrite);
        var named = new Dictionary<string, string>(Provenance) { ["name"] = Path.GetFileName(path) };
        CalibrationFile.Write(path, this with { Provenance = named }, cancellation);
        new StoredSteps(path).Clear();
    }

    /// <summary>Returns each reason to doubt the calibration for a recording. What the header does not state is not checked.</summary>
    /// <exception cref="InputException">It cannot be applied: the ports, the band or the parameters do not match.</exception>
    public IReadOnlyList<MeasurementWarning> Check(RecordingHeader header)
    {
        if (!IsShared && Terms.Count != header.Geometry.Count)
        {
            throw new InputException(
                $"{Name} is for {Wording.Count(Ports, "port")}, but the array has {header.Geometry.Count} elements. "
                + "Calibrate each port of this array, or calibrate with --shared if one cable serves every element.");
        }

        _ = new Regridding(Frequencies, header.Frequencies, Name);
        _ = Inputs(header.Parameters.Count == 0 ? Parameters : header.Parameters);
        return [.. Warnings.Concat(Differences(header))
            .Select(text => Calibrator.Warning(WarningCodes.Calibration, $"Calibration: {text}"))];
    }

    /// <summary>The level and delay of each error term that was measured.</summary>
    public IReadOnlyList<ErrorTermSummary> Summarise() => [.. Model.TermNames
        .Select((name, term) => new ErrorTermSummary(name, Frequencies, [.. Terms.Select(port => port[term])]))
        .Where(term => term.LevelsDb.All(double.IsFinite))];

    /// <summary>Notes the time, and the files and the receiver that it was made from.</summary>
    internal RfCalibration MadeFrom(IEnumerable<string?> sources, RecordingHeader? bench = null) => this with
    {
        Receiver = bench?.Devices.GetValueOrDefault("receiver"),
        Provenance = new Dictionary<string, string>(Provenance)
        {
            ["sources"] = string.Join('\n', sources.OfType<string>().Select(Path.GetFileName)),
            ["time"] = DateTimeOffset.UtcNow.ToString("u", CultureInfo.InvariantCulture),
            ["software"] = Software.NameAndVersion,
        },
    };

    /// <summary>Where each parameter that the correction needs stands among the recorded ones.</summary>
    /// <exception cref="InputException">One is missing, or the first recorded one is not corrected.</exception>
    internal int[] Inputs(IReadOnlyList<string> recorded)
    {
        List<string> names = [.. recorded.Select(name => name.ToUpperInvariant())];
        int[] inputs = Model.IsResponse || IsForAnyPort(names[0])
            ? [0]
            : [.. Parameters.Select(name => names.IndexOf(name.ToUpperInvariant()))];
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

    /// <summary>A one-port file calls its reflection S11, whichever port measured it, so its calibration may suit S22.</summary>
    private bool IsForAnyPort(string channel) =>
        this is { Model.IsResponse: false, Parameters: ["S11"], Receiver: null } && channel is ['S' or 's', var to, var from] && to == from;

    private IEnumerable<string> Differences(RecordingHeader header)
    {
        if (header.Parameters is [var channel, ..] && (Model.IsResponse || IsForAnyPort(channel))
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
