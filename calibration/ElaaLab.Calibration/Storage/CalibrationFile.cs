using System.Globalization;
using ElaaLab.Hdf5;

namespace ElaaLab.Calibration.Storage;

/// <summary>Reads and writes the HDF5 form of a calibration.</summary>
internal static class CalibrationFile
{
    public const string Format = "elaalab-calibration";
    public const int Version = 2;
    public const long MaxBytes = 1 << 28;
    private const string Remedy = "Make one with elaalab calibrate.";

    public static void Write(string path, RfCalibration calibration, CancellationToken cancellation = default)
    {
        var file = new Hdf5Writer();
        file.Attribute("/", "format", Format);
        file.Attribute("/", "format_version", calibration.Model.FileVersion);
        file.Attribute("/", "method", calibration.Model.Name);
        file.Attribute("/", "shared", calibration.IsShared ? 1 : 0);
        file.Attribute("/", "absolute_delays", calibration.AbsoluteDelays ? 1 : 0);
        file.Attribute("/", "reference_ohm", calibration.ReferenceImpedance.ToString(CultureInfo.InvariantCulture));
        file.Texts("/parameters", calibration.Parameters);
        file.Texts("/warnings", calibration.Warnings);
        file.Array("/frequency", [calibration.Frequencies.Count], calibration.Frequencies.ToArray());
        file.Attribute("/frequency", "units", "Hz");
        foreach (var (term, name) in calibration.Model.TermNames.Index())
        {
            file.Complexes(
                $"/terms/{name}",
                [calibration.Terms.Count, calibration.Frequencies.Count],
                (port, row) => calibration.Terms[(int)port][term].CopyTo(row));
        }

        file.Attributes("/provenance", calibration.Provenance);
        if (calibration.Receiver is { } receiver)
        {
            file.Attribute("/receiver", "identity", receiver.Identity);
            file.Attributes("/receiver/settings", receiver.Settings);
        }

        file.Save(path, cancellation);
    }

    public static byte[] ToBytes(RfCalibration calibration)
    {
        string path = Path.GetTempFileName();
        try
        {
            Write(path, calibration);
            return File.ReadAllBytes(path);
        }
        finally
        {
            PatientFiles.Delete(path);
        }
    }

    public static void RefuseToOverwrite(string path, bool overwrite)
    {
        OutputFile.RefuseToOverwrite(path, overwrite);
        if (File.Exists(path) && !RfCalibration.IsCalibration(path))
        {
            throw new InputException(
                $"{path} is not a calibration, and may be the only copy of a measurement. Choose another name, or delete it.");
        }
    }

    public static RfCalibration Read(byte[] bytes, string name)
    {
        using var file = Hdf5File.Open(new MemoryStream(bytes), name);
        Hdf5Object root = file.Root;
        CheckFormat(root, name);
        ErrorModel method = ErrorModel.All.FirstOrDefault(known => known.Name == root.Text("method"))
            ?? throw new InputException(
                $"{name}: the method must be one of {string.Join(", ", ErrorModel.All.Select(known => known.Name))}. {Remedy}");
        double[] frequencies = Required(root, "frequency").ReadNumbers();
        string[] parameters = Required(root, "parameters").ReadTexts();
        Complex[][][] terms = [.. method.TermNames.Select(term => ReadTerm(Required(root, $"terms/{term}"), frequencies.Length))];
        if (!Regridding.Rises(frequencies) || parameters.Length != method.Inputs || terms.Any(term => term.Length != terms[0].Length))
        {
            throw file.Damaged("its frequencies do not rise, or its parameters and terms do not suit its method");
        }

        IReadOnlyDictionary<string, string> Attributes(string group) =>
            root.Find(group)?.TextAttributes ?? new Dictionary<string, string>();

        return new(method, frequencies, [.. terms[0].Select((_, port) => terms.Select(term => term[port]).ToArray())])
        {
            Name = name,
            File = bytes,
            IsShared = root.Number("shared") == 1,
            AbsoluteDelays = root.Number("absolute_delays") == 1,
            ReferenceImpedance = double.TryParse(root.Text("reference_ohm"), CultureInfo.InvariantCulture, out double ohms)
                ? ohms
                : StandardData.UsualImpedance,
            Parameters = parameters,
            Receiver = root.Find("receiver")?.Text("identity") is { } identity
                ? new DeviceInfo(identity) { Settings = Attributes("receiver/settings") }
                : null,
            Provenance = Attributes("provenance"),
            Warnings = root.Find("warnings")?.Array?.ReadTexts() ?? [],
        };
    }

    private static void CheckFormat(Hdf5Object root, string name)
    {
        if (root.Text("format") != Format)
        {
            throw new InputException($"{name} is not a calibration, whose format attribute is {Format}. {Remedy}");
        }

        if (root.Number("format_version") is var version and not (>= 1 and <= Version))
        {
            throw new InputException(version > Version
                ? FormattableString.Invariant(
                    $"{name} is a calibration of version {version}, and this release reads up to version {Version}. Update ElaaLab.")
                : $"{name} has no valid format_version. {Remedy}");
        }
    }

    private static Complex[][] ReadTerm(Hdf5Array array, int frequencies)
    {
        if (array.Shape is not [> 0, > 0 and var columns] || columns != frequencies || array.Count * 16 > MaxBytes || !array.IsComplex)
        {
            throw array.Error($"must be complex, with a row for each port and {frequencies} frequencies. {Remedy}");
        }

        var values = new Complex[(int)array.Count];
        array.Read([0, 0], array.Shape, values);
        return values.All(Complex.IsFinite)
            ? [.. values.Chunk(frequencies)]
            : throw array.Error($"holds values that are not finite. {Remedy}");
    }

    private static Hdf5Array Required(Hdf5Object root, string path) =>
        root.Find(path)?.Array ?? throw new InputException($"{root.File.Path} has no array /{path}. {Remedy}");
}
