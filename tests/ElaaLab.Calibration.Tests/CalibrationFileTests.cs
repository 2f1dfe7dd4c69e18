using System.Numerics;
using ElaaLab.Hdf5;
using ElaaLab.Recordings;

namespace ElaaLab.Calibration.Tests;

public sealed class CalibrationFileTests : IDisposable
{
    private static readonly string Fixture = Repository.PathTo("tests/ElaaLab.Calibration.Tests/Formats/calibration-v1.h5");

    private static readonly RfCalibration Sample = new(
        ErrorModel.Sol, [1e9, 2e9], [[[0.1, 0.2], [new(0, 0.3), 0.4], [1, 0.9]], [[0, 0], [0, 0], [2, new(0, 2)]]])
    {
        AbsoluteDelays = true,
        Parameters = ["S22"],
        ReferenceImpedance = 75,
        Receiver = new("Maker,Model,1") { Settings = new Dictionary<string, string> { ["power_dbm"] = "-10" } },
        Provenance = new Dictionary<string, string> { ["time"] = "2026-01-02 03:04:05Z" },
        Warnings = ["the reference is weak."],
    };

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_calibration_of_version_1_and_a_new_one_open_whole()
    {
        CalibrationFile.Write(folder["new.h5"], Sample);

        RfCalibration[] both = [RfCalibration.Load(Fixture), RfCalibration.Load(File.ReadAllBytes(folder["new.h5"]), "new")];
        foreach (RfCalibration read in both)
        {
            Assert.Equal(
                (Sample.Model, false, true, 75, "Maker,Model,1"),
                (read.Model, read.IsShared, read.AbsoluteDelays, read.ReferenceImpedance, read.Receiver!.Identity));
            Assert.Equal(Sample.Frequencies, read.Frequencies);
            Assert.Equal(Sample.Terms, read.Terms);
            Assert.Equal(Sample.Parameters, read.Parameters);
            Assert.Equal(Sample.Receiver!.Settings, read.Receiver.Settings);
            Assert.Equal(Sample.Provenance, read.Provenance);
            Assert.Equal(Sample.Warnings, read.Warnings);
        }
    }

    [Fact]
    public void A_calibration_of_version_2_opens_whole_and_an_older_method_is_still_written_as_version_1()
    {
        var read = RfCalibration.Load(Fixture.Replace("-v1", "-v2", StringComparison.Ordinal));
        CalibrationFile.Write(folder["old.h5"], Sample);

        Assert.Equal(("one-path", "S11 S21"), (read.Method, string.Join(' ', read.Parameters)));
        Assert.InRange((read.Terms[0][DriveErrors.Names.IndexOf("transmission_tracking")][1] - new Complex(0, 0.5)).Magnitude, 0, 1e-15);
        using var old = Hdf5File.Open(folder["old.h5"]);
        Assert.Equal(1, old.Root.Number("format_version"));
    }

    [SkippableFact]
    public async Task H5py_sees_complex_terms_by_port_and_frequency()
    {
        CalibrationFile.Write(folder["new.h5"], Sample);

        string printed = await Outside.PythonAsync(
            "h5py", "import h5py, sys; print(h5py.File(sys.argv[1])['terms/reflection_tracking'][1, 1])", folder["new.h5"]);

        Assert.Equal("2j", printed.Trim());
    }

    [Fact]
    public void Other_files_are_refused_by_name_with_the_cause()
    {
        var newer = new Hdf5Writer();
        newer.Attribute("/", "format", CalibrationFile.Format);
        newer.Attribute("/", "format_version", CalibrationFile.Version + 1);
        newer.Save(folder["newer.h5"]);
        Recording.Save(folder["recording.h5"], new ChannelData(ArrayGeometry.Line(1, 1), [1e9], 1));
        CalibrationFile.Write(folder["nan.h5"], Sample with { Terms = [[[0, 0], [0, 0], [1, Complex.NaN]]] });
        File.WriteAllBytes(folder["cut.h5"], File.ReadAllBytes(Fixture)[..600]);
        folder.Write("text.h5", "text");

        (string Name, string Cause)[] cases =
        [
            ("newer", "Update ElaaLab"), ("recording", "not a calibration"), ("nan", "not finite"),
            ("cut", "cut short"), ("text", "not an HDF5"), ("none", "no such file"),
        ];
        foreach (var (name, cause) in cases)
        {
            Assert.Matches($"{name}.h5.*{cause}", Assert.Throws<InputException>(() => RfCalibration.Load(folder[$"{name}.h5"])).Message);
        }
    }
}
