using System.Numerics;
using ElaaLab.Calibration;
using ElaaLab.Campaigns;

namespace ElaaLab.Plugins.Tests.Vna;

/// <summary>Calibrates through the real drivers. The emulated analyser has cables, poor ports, and an idle port that reflects.</summary>
public sealed class GuidedCalibrationTests
{
    private const string FourReceivers =
        "{ plugin: vna, resource: 'TCPIP::vna.example::INSTR', timeout: 60 s, parameters: [S21, S11, S12, S22], switch_terms: true }";
    private const string OnePath = "{ plugin: vna, resource: 'TCPIP::vna.example::5025::SOCKET', timeout: 60 s, parameters: [S21, S11] }";

    private static readonly Complex Forward = new(0.1, 0.2), Reverse = new(-0.15, 0.05), Channel = new(0.02, -0.05);

    [SkippableTheory]
    [InlineData("solr", "Pna", FourReceivers)]
    [InlineData("trl", "Znb", FourReceivers)]
    [InlineData("one-path", "Ena", OnePath)]
    [InlineData("one-path", "Nanovna", "{ plugin: vna, resource: COM3, timeout: 60 s, parameters: [S21, S11] }")]
    public async Task The_channel_is_recovered(string name, string model, string receiver)
    {
        Skip.If(model == "Nanovna" && !OperatingSystem.IsLinux(), "Serial ports are emulated on Linux only.");
        await using Rig rig = await Rig.StartAsync(receiver, model: model);
        KitMethod method = name switch { "solr" => new SolrMethod(), "trl" => new TrlMethod(), _ => new OnePathMethod() };
        await using DeviceSession session = await Rig.Runner.OpenDevicesAsync(rig.Campaign.Campaign, new Technician(rig, name == "solr"));

        RfCalibration calibration = await method.GuideAsync(session, new() { Sweeps = 1 });
        rig.Lab.Standard = (parameter, f) => Shown(parameter, f, new(0.3, Channel, 0));
        Sweep sweep = await rig.MeasureAsync(session, 0);

        var raw = new StandardData("channel", session.Header.Frequencies, session.Header.Parameters.Zip(sweep.Traces).ToDictionary());
        Assert.Empty(calibration.Warnings);
        Assert.InRange((sweep.Traces[0][0] - Channel).Magnitude, 0.01, 1);

        // The enhanced response leaves the load match times the channel squared.
        Assert.All(
            Calibrator.Apply(raw, calibration).Trace("S21"),
            value => Assert.InRange((value - Channel).Magnitude, 0, name == "one-path" ? 2e-5 : 1e-9));
    }

    private static Complex Delayed(double size, double frequency, double delay) =>
        Complex.FromPolarCoordinates(size, -Math.Tau * frequency * delay);

    private static Complex Shown(string parameter, double f, Network standard)
    {
        Network whole = new Network(0.1, Delayed(0.8, f, 4e-9), Delayed(0.15, f, 1e-9)).Then(standard)
            .Then(new(Delayed(0.1, f, 2e-9), Delayed(0.6, f, 9e-9), -0.05));
        return parameter switch
        {
            "S11" => whole.Then(new(Forward, 1, 0)).S11,
            "S21" => whole.Then(new(Forward, 1, 0)).S21,
            "S12" => new Network(0, 1, Reverse).Then(whole).S21,
            "S22" => new Network(0, 1, Reverse).Then(whole).S22,
            _ => parameter.StartsWith("a2", StringComparison.Ordinal) ? Forward : Reverse,
        };
    }

    /// <summary>A reciprocal two-port.</summary>
    private sealed record Network(Complex S11, Complex S21, Complex S22)
    {
        public Network Then(Network next)
        {
            Complex loop = 1 - (S22 * next.S11);
            return new(S11 + (S21 * S21 * next.S11 / loop), S21 * next.S21 / loop, next.S22 + (next.S21 * next.S21 * S22 / loop));
        }
    }

    private sealed class Technician(Rig rig, bool usesAdapter) : IOperator
    {
        public Task PromptAsync(string instruction, CancellationToken cancellation)
        {
            Network Connected(double f) => instruction.Split(' ') switch
            {
                [_, _, "short" or "reflect", ..] => new(-1, 0, -1),
                [_, _, "open", ..] => new(1, 0, 1),
                [_, _, "load", ..] => new(0, 0, 0),
                [.., "line"] => new(0, Delayed(0.99, f, 0.2e-9), 0),
                _ => usesAdapter ? new(0.05, Delayed(0.9, f, 0.4e-9), -0.03) : new(0, 1, 0),
            };
            rig.Lab.Standard = (parameter, f) => Shown(parameter, f, Connected(f));
            return Task.CompletedTask;
        }
    }
}
