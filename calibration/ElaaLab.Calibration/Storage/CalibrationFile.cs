using System.Numerics;
using System.Runtime.InteropServices;
using System.Text.Json;
using ElaaLab.Files;
using ElaaLab.Plugins;
using PureHDF;
using PureHDF.VOL.Native;

namespace ElaaLab.Calibration;

/// <summary>Reads and writes the HDF5 form of a calibration.</summary>
internal static class CalibrationFile
{
    public const string Format = "elaalab-calibration";
    public const int Version = 1;
    private const long MaxBytes = 1_000_000_000;
    private const string Remedy = "Make one with elaalab calibrate.";

    public static void Write(string path, RfCalibration calibration) => OutputFile.WriteBytes(path, ToBytes(calibration));

    public static byte[] ToBytes(RfCalibration calibration)
    {
        var terms = new H5Group();
        foreach (var (index, name) in calibration.Method.TermNames.Index())
        {
            Pair[] values = [.. calibration.Terms.SelectMany(port => port[index]).Select(value => new Pair { r = value.Real, i = value.Imaginary })];
            terms[name] = new H5Dataset(values, fileDims: [(ulong)calibration.Terms.Count, (ulong)calibration.Frequencies.Count]);
        }

        var file = new H5File
        {
            ["frequency"] = new H5Dataset(calibration.Frequencies.ToArray()) { Attributes = { ["units"] = "Hz" } },
            ["terms"] = terms,
            Attributes =
            {
                ["format"] = Format,
                ["format_version"] = Version,
                ["method"] = calibration.Method.Name,
                ["shared"] = calibration.IsShared ? 1 : 0,
                ["absolute_delays"] = calibration.AbsoluteDelays ? 1 : 0,
                ["parameters"] = string.Join(',', calibration.Parameters),
                ["receiver"] = calibration.Receiver?.Identity ?? "",
                ["receiver_settings"] = JsonSerializer.Serialize(calibration.Receiver?.Settings ?? new Dictionary<string, string>()),
                ["provenance"] = JsonSerializer.Serialize(calibration.Provenance),
                ["warnings"] = JsonSerializer.Serialize(calibration.Warnings),
            },
        };
        using var stream = new MemoryStream();
        file.Write(stream);
        return stream.ToArray();
    }

    public static RfCalibration Read(string path) => new FileInfo(path) switch
    {
        { Exists: false } => throw new InputException($"{path}: there is no such calibration. {Remedy}"),
        { Length: > MaxBytes } => throw new InputException($"{path}: the file is larger than a calibration's limit of {Quantity.Format(MaxBytes, "B")}."),
        _ => Read(File.ReadAllBytes(path), path),
    };

    public static RfCalibration Read(byte[] bytes, string name)
    {
        try
        {
            using var file = H5File.Open(new MemoryStream(bytes));
            return Read(file, bytes.Length) with { Name = name, File = bytes };
        }
        catch (InputException error)
        {
            throw new InputException($"{name}: {error.Message}", error);
        }
        catch (Exception error)
        {
            // PureHDF reports damage with exceptions of every type.
            throw new InputException($"{name}: this is not a calibration, or it is damaged. {Remedy}", error);
        }
    }

    private static RfCalibration Read(NativeFile file, int size)
    {
        string Text(string name) => file.Attribute(name).Read<string>();
        int Number(string name) => file.Attribute(name).Read<int>();
        T Json<T>(string name) => JsonSerializer.Deserialize<T>(Text(name)) ?? throw new JsonException();

        if (!file.AttributeExists("format") || Text("format") != Format)
        {
            throw new InputException($"this is not a calibration, whose format attribute is {Format}. {Remedy}");
        }

        if (Number("format_version") is var version and not Version)
        {
            throw new InputException($"format_version is {version}, and this release reads version {Version}. Update ElaaLab.");
        }

        CalibrationMethod method = CalibrationMethod.All.Single(known => known.Name == Text("method"));
        double[] frequencies = Bounded(file.Dataset("frequency"), sizeof(double), size).Read<double[]>();
        FrequencyGrid.Check(frequencies);
        Complex[][][] terms = [.. method.TermNames.Select(name => ReadTerm(file.Dataset($"terms/{name}"), frequencies.Length, size))];
        var calibration = new RfCalibration(method, frequencies, [.. terms[0].Select((_, port) => terms.Select(term => term[port]).ToArray())])
        {
            IsShared = Number("shared") != 0,
            AbsoluteDelays = Number("absolute_delays") != 0,
            Parameters = Text("parameters").Split(','),
            Receiver = Text("receiver") is { Length: > 0 } identity ? new DeviceInfo(identity) { Settings = Json<Dictionary<string, string>>("receiver_settings") } : null,
            Provenance = Json<Dictionary<string, string>>("provenance"),
            Warnings = Json<string[]>("warnings"),
        };
        return calibration.Parameters.Count == method.Inputs && calibration.Terms.Count > 0 ? calibration : throw new InvalidDataException();
    }

    private static Complex[][] ReadTerm(IH5Dataset dataset, int frequencies, int size)
    {
        Complex[] values = MemoryMarshal.Cast<Pair, Complex>(Bounded(dataset, 2 * sizeof(double), size).Read<Pair[]>()).ToArray();
        bool valid = dataset.Space.Dimensions is [_, var columns] && columns == (ulong)frequencies
            && dataset.Type.Compound.Members.Select(member => member.Name).SequenceEqual(["r", "i"]) && values.All(Complex.IsFinite);
        return valid ? [.. values.Chunk(frequencies)] : throw new InputException($"/terms/{dataset.Name} must be finite complex128 [port, frequency]. {Remedy}");
    }

    /// <summary>Calibrations are not compressed, so a dataset that claims to be larger than its file is damaged.</summary>
    private static IH5Dataset Bounded(IH5Dataset dataset, int itemSize, int fileSize) =>
        dataset.Type.Size == itemSize && dataset.Space.Dimensions.Aggregate((double)itemSize, (bytes, length) => bytes * length) <= fileSize
            ? dataset
            : throw new InvalidDataException();

    /// <summary>The member names by which h5py knows a complex number.</summary>
    private struct Pair
    {
        public double r, i;
    }
}
