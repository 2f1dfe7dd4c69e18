using System.Numerics;
using ElaaLab.Recordings;

namespace ElaaLab.Calibration.Tests;

public sealed class PortGainTests : IDisposable
{
    private static readonly ArrayGeometry Line = ArrayGeometry.Line(3, 0.005);
    private static readonly Complex[] Gains = [new(0, 2), new(0.5, -0.1), new(-1, 0.2)];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(11)]
    public void The_saved_gains_are_divided_out_and_do_not_make_delays_absolute(int tones)
    {
        RecordingContent raw = Sweeps(tones, (port, _) => Gains[port]);
        PortGainCalibration.Of(raw, Gains).Save(folder["p.cal.h5"]);

        var saved = RfCalibration.Load(folder["p.cal.h5"]);
        ChannelData corrected = Calibrator.Apply(raw, saved).ReadChannel();

        Assert.Equal(("ports", false, 3), (saved.Method, corrected.AbsoluteDelays, Assert.Single(saved.Summarise()).LevelsDb.Count));
        Assert.All(corrected.Samples.ToArray(), sample => Assert.Equal(0, (sample - 1).Magnitude, 1e-6));
    }

    [Fact]
    public void The_recording_s_own_calibration_is_part_of_the_result()
    {
        static Complex Cable(int port, double f) => Complex.FromPolarCoordinates(0.5, -2 * Math.PI * f * (port + 1) * 1e-9);
        RecordingContent raw = Sweeps(11, (port, f) => Cable(port, f) * Gains[port]);
        RecordingContent partly = Calibrator.Apply(raw, new BackToBackMethod { Attenuation = 0 }.Solve(Sweeps(31, Cable)));

        ChannelData corrected = Calibrator.Apply(raw, PortGainCalibration.Of(partly, Gains)).ReadChannel();

        Assert.True(corrected.AbsoluteDelays);
        Assert.All(corrected.Samples.ToArray(), sample => Assert.Equal(0, (sample - 1).Magnitude, 1e-6));
    }

    [Fact]
    public void An_unknown_port_is_left_as_it_is_with_a_warning_and_no_gains_are_refused()
    {
        RecordingContent raw = Sweeps(11, (port, _) => Gains[port]);

        RecordingContent corrected = Calibrator.Apply(raw, PortGainCalibration.Of(raw, [Gains[0], Complex.NaN, Gains[2]]));

        Assert.Equal(Gains[1], corrected.ReadChannel().Sweep(0, 1)[0]);
        Assert.Contains("not known for port 2,", Assert.Single(corrected.Header.Warnings));
        Assert.Contains("shows no port errors", Assert.Throws<InputException>(() => PortGainCalibration.Of(raw, [])).Message);
    }

    private static RecordingContent Sweeps(int tones, Func<int, double, Complex> response)
    {
        double[] band = tones == 1 ? [28e9] : FrequencyGrid.Even(28e9, 29e9, tones);
        return new(new(Line, band, 1), (_, port, sweep) => band.Select(f => response(port, f)).ToArray().CopyTo(sweep));
    }
}
