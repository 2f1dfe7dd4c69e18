using ElaaLab.Hdf5;
using static System.FormattableString;

namespace ElaaLab.Calibration;

/// <summary>Joins the transmit cable to each port through a known attenuator. This makes delays absolute.</summary>
public sealed record BackToBackMethod : ResponseMethod
{
    /// <summary>The attenuator's loss in dB, with either sign, up to 200. Give this or <see cref="Attenuator"/>.</summary>
    public double? Attenuation { get; init; }

    /// <summary>The attenuator as a measured two-port, which includes its delay.</summary>
    public StandardData? Attenuator { get; init; }

    /// <summary>The delay in seconds of an attenuator that is given by its loss, with its adapters.</summary>
    public double AttenuatorDelay { get; init; }

    /// <summary>The delay in seconds inside the two antennas together, which the standard does not pass through.</summary>
    public double AntennaDelay { get; init; }

    /// <summary>Whether one cable serves every element, as on a rail.</summary>
    public bool IsShared { get; init; }

    /// <summary>Solves from a Touchstone file for each port, in element order, or from one recording of all the ports.</summary>
    /// <param name="files">The files, with wildcards if need be.</param>
    /// <param name="warn">Is told what was odd about a file.</param>
    /// <exception cref="InputException">A file is bad, or a port passes nothing.</exception>
    public RfCalibration Solve(IEnumerable<string> files, Action<string>? warn = null)
    {
        IReadOnlyList<string> paths = Wildcards.Expand(files);
        return paths is [var one] && Hdf5File.IsHdf5(one) ? Solve(one) : Solve([.. paths.Select(p => StandardData.Load(p, warn))]);
    }

    /// <summary>Solves from a measurement of each port, in element order.</summary>
    /// <exception cref="InputException">A port passes nothing, or does not cover the first one's band.</exception>
    public RfCalibration Solve(IReadOnlyList<StandardData> ports)
    {
        if (ports.Count == 0 || (IsShared && ports.Count > 1))
        {
            throw new InputException(ports.Count == 0
                ? "Give a measurement of each port."
                : $"--shared takes one measurement, but {ports.Count} were given. Leave it out to calibrate each port.");
        }

        Complex[] expected = Delay.Remove(ports[0].Frequencies, Transmission(ports[0].Frequencies), AntennaDelay - AttenuatorDelay);
        return Divide(ErrorModel.BackToBack, ports, _ => expected).MadeFrom(ports.Select(port => port.Name)) with { IsShared = IsShared };
    }

    private protected override RfCalibration SolvePorts(IReadOnlyList<StandardData> ports, ArrayGeometry array) => Solve(ports);

    private protected override async Task<RfCalibration> MeasureAsync(GuidedProcedure guide)
    {
        RecordingHeader bench = guide.Header;
        double loss = Math.Round(-ErrorTermSummary.Level(Transmission(bench.Frequencies)), 9) + 0.0, strongest = double.NegativeInfinity;
        var connection = new Connection(ConnectionKind.BackToBack) { Attenuation = loss };
        return SolveOn(bench, await guide.ForPortsAsync(IsShared, async element =>
        {
            string name = $"port {element.Number}";
            string cable = IsShared ? "the receive cable" : $"the cable of element {element.Number} of {bench.Geometry.Count}";
            string join = Invariant($"Join the transmit cable through the {loss:0.#} dB attenuator to {cable}");
            StandardData port = await guide.MeasureAsync(name, join, element, connection);

            // A loose connector is cheap to mend now, and dear once all the other ports are done.
            if (strongest - Level(port) is var shortfall and > WeakPort)
            {
                string check = Invariant($"Element {element.Number} is {shortfall:F0} dB weaker than others. Check its connection");
                port = await guide.MeasureAsync(name, check, element, connection);
            }

            strongest = Math.Max(strongest, Level(port));
            return port;
        }));

        double Level(StandardData port) => ErrorTermSummary.Level(port.Traces[bench.Parameters[0].ToUpperInvariant()]);
    }

    private Complex[] Transmission(IReadOnlyList<double> frequencies) => (Attenuator, Attenuation) switch
    {
        ({ } measured, null) => [.. measured.AsTwoPort(TwoPort.Names, frequencies).Select(point => point.S21)],
        (null, >= -200 and <= 200) => [.. frequencies.Select(_ => new Complex(Math.Pow(10, -Math.Abs(Attenuation.Value) / 20), 0))],
        (null, not null) => throw new InputException("--attenuator must be between 0 and 200 dB."),
        _ => throw new InputException($"Give either {nameof(Attenuation)}, which is 0 without an attenuator, or {nameof(Attenuator)}."),
    };
}
