using System.Numerics;
using ElaaLab.Plugins;
using static System.FormattableString;

namespace ElaaLab.Calibration;

/// <summary>Asks the operator for each connection, and measures it.</summary>
/// <param name="bench">The devices.</param>
/// <param name="sweeps">How many sweeps are averaged for each connection.</param>
/// <param name="store">Keeps the steps, and supplies those that an earlier attempt finished.</param>
/// <param name="cancellation">Stops the procedure.</param>
internal sealed class GuidedProcedure(IStandardsBench bench, int sweeps, StepStore store, CancellationToken cancellation)
{
    /// <summary>What the VNA plugin calls the forward and the reverse switch term.</summary>
    private static readonly string[] SwitchTermNames = ["GAMMAF", "GAMMAR"];

    private string? lastInstruction;

    /// <summary>The four parameters of the two analyser ports that the channel runs between, in Touchstone's order.</summary>
    /// <exception cref="InputException">The receiver does not deliver them.</exception>
    public IReadOnlyList<string> TwoPortParameters()
    {
        string[] recorded = [.. bench.Parameters.Select(name => name.ToUpperInvariant())];
        char[] ports = [.. recorded.Where(name => name is ['S', _, _]).SelectMany(name => name[1..]).Distinct().Take(2).Order()];
        string[] needed = ports is [var a, var b] ? [$"S{a}{a}", $"S{b}{a}", $"S{a}{b}", $"S{b}{b}"] : SoltCalibration.TouchstoneOrder;
        return needed.All(recorded.Contains)
            ? needed
            : throw new InputException(
                $"A two-port calibration needs {string.Join(", ", needed)}, but the receiver measures {string.Join(", ", recorded)}. "
                + "Give the receiver 'parameters: [S21, S11, S12, S22]'.");
    }

    /// <summary>The reflection that is the channel.</summary>
    /// <exception cref="InputException">The channel is not a reflection.</exception>
    public string OnePortParameter() => bench.Parameters[0].ToUpperInvariant() is ['S', var to, var from] name && to == from
        ? name
        : throw new InputException(
            $"A one-port calibration corrects a reflection such as S11, but the receiver's channel is {bench.Parameters[0]}. "
            + "Use solt or back-to-back.");

    /// <param name="attenuation">The attenuator's loss in dB.</param>
    /// <param name="shared">Whether one cable serves every element.</param>
    public Task<Measurement[]> BackToBackAsync(double attenuation, bool shared)
    {
        var connection = new Connection(ConnectionKind.BackToBack) { Attenuation = attenuation };
        double strongest = double.NegativeInfinity;
        return ForPortsAsync(shared, async element =>
        {
            string name = $"port {element.Number}";
            string cable = shared ? "the receive cable" : $"the cable of element {element.Number} of {bench.Array.Count}";
            string join = Invariant($"Join the transmit cable through the {attenuation:0.#} dB attenuator to {cable}");
            Measurement port = await MeasureAsync(name, join, element, connection);

            // A loose connector is cheap to mend now, and dear once all the other ports are done.
            if (strongest - Level(port) is var shortfall and > ResponseCalibration.WeakPort)
            {
                string check = Invariant($"Element {element.Number} is {shortfall:F0} dB weaker than others. Check its connection");
                port = await MeasureAsync(name, check, element, connection);
            }

            strongest = Math.Max(strongest, Level(port));
            return port;
        });

        double Level(Measurement port) =>
            20 * Math.Log10(port.Traces[bench.Parameters[0].ToUpperInvariant()].Average(value => value.Magnitude));
    }

    /// <exception cref="InputException">The source sits on an element.</exception>
    public Task<Measurement[]> OverTheAirAsync(Point3 source)
    {
        ResponseCalibration.CheckSource(bench.Array, source);
        string instruction = $"Put the source at {source}, in clear view of every element, and step away";
        var connection = new Connection(ConnectionKind.OverTheAir) { Source = source };
        return ForPortsAsync(shared: false, element => MeasureAsync($"element {element.Number}", instruction, element, connection));
    }

    /// <summary>
    /// Short, open and load on each analyser port in turn, so that a kit needs one of each, and then the thru if there are two.
    /// </summary>
    /// <param name="reflections">The reflection of each analyser port.</param>
    /// <param name="shared">Whether to calibrate once, and not behind each port of the switch.</param>
    public Task<StandardSet[]> StandardsAsync(IReadOnlyList<string> reflections, bool shared) => ForPortsAsync(shared, async element =>
    {
        string where = shared ? "" : $", with element {element.Number} of {bench.Array.Count} selected";
        List<Measurement> shorts = [], opens = [], loads = [];
        foreach (char port in reflections.Select(name => name[1]))
        {
            Task<Measurement> Reflect(string standard, ConnectionKind kind) =>
                MeasureAsync(
                    $"the {standard} on port {port}{where}",
                    $"Connect the {standard} to the cable of analyser port {port}{where}",
                    element,
                    new(kind));

            shorts.Add(await Reflect("short", ConnectionKind.ShortCircuit));
            opens.Add(await Reflect("open", ConnectionKind.OpenCircuit));
            loads.Add(await Reflect("load", ConnectionKind.Load));
        }

        Measurement? thru = reflections.Count == 1
            ? null
            : await MeasureAsync($"the thru{where}", $"Join the two cables with the thru{where}", element, new(ConnectionKind.Thru));
        Measurement[] switchTerms = thru is not null && SwitchTermNames.All(thru.Traces.ContainsKey)
            ? [.. SwitchTermNames.Select(name => thru with { Traces = new Dictionary<string, Complex[]> { [name] = thru.Traces[name] } })]
            : [];
        return new StandardSet { ShortCircuit = shorts, OpenCircuit = opens, Load = loads, Thru = thru, SwitchTerms = switchTerms };
    });

    private async Task<T[]> ForPortsAsync<T>(bool shared, Func<ArrayElement, Task<T>> measure)
    {
        var results = new T[shared ? 1 : bench.Array.Count];
        for (int port = 0; port < results.Length; port++)
        {
            results[port] = await measure(bench.Array[port]);
        }

        return results;
    }

    private async Task<Measurement> MeasureAsync(string name, string instruction, ArrayElement element, Connection connection)
    {
        if (store.Find(name, instruction, bench.Frequencies) is { } kept)
        {
            return kept;
        }

        if (instruction != lastInstruction)
        {
            await bench.PromptAsync(lastInstruction = instruction, cancellation);
        }

        List<Sweep> taken = [];
        while (taken.Count < sweeps)
        {
            taken.Add(await bench.MeasureAsync(new(0, taken.Count, element) { Connection = connection }, cancellation));
        }

        Measurement step = Measurement.Mean(name, bench.Frequencies, bench.Parameters, [.. taken.Select(sweep => sweep.Traces)])
            with
        { Overloaded = taken.Any(sweep => sweep.Overloaded) };
        store.Keep(step, instruction);
        return step;
    }
}
