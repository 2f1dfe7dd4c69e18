using ElaaLab.Files.Yaml;
using MathNet.Numerics;

namespace ElaaLab.Calibration.Kits;

/// <summary>
/// A standard as data sheets model it (Keysight application note 1287-11): an offset line with skin loss, which ends in a capacitance
/// across a resistance and an inductance in series. C and L are cubics in the frequency.
/// </summary>
internal sealed class CircuitModel
{
    private const double DecibelsPerNeper = 8.685889638065037;

    /// <summary>No standard is longer than this in seconds, or loses more than this in nepers at 1 GHz.</summary>
    private const double MostDelay = 1e-6, MostLoss = 1;

    private const string RsLoss = "dB/sqrt(GHz)";

    private static readonly string[] OffsetKeys = ["delay", "length", "loss", "z0"];
    private static readonly string[] Capacitance = ["c0", "c1", "c2", "c3"], Inductance = ["l0", "l1", "l2", "l3"];
    private static readonly (string, double)[] LossUnits = [("Gohm/s", 1e9), ("Mohm/s", 1e6), ("ohm/s", 1), (RsLoss, 1)];

    private readonly Standard standard;
    private readonly double reference, cutoff, delay, z0, resistance;
    private readonly double[] capacitance, inductance;

    /// <summary>The offset's loss one way at 1 GHz, in nepers.</summary>
    private readonly double loss;

    /// <exception cref="InputException">A key is not one of this standard's, or its value is wrong.</exception>
    public CircuitModel(KitKeys kit, Standard standard, YamlValue value)
    {
        YamlMap lines = value.Bind<YamlMap>($"'{standard.Name}'");
        CheckKeys(lines, standard);
        (this.standard, reference, cutoff) = (standard, kit.Ohms, kit.Cutoff);
        delay = lines["delay"]?.Bind<double>("'delay'", "s") ?? lines["length"]?.Bind<double>("'length'", "m") / Physics.SpeedOfLight ?? 0;
        z0 = SheetUnits.Impedance(lines["z0"], "z0") ?? reference;
        resistance = SheetUnits.Impedance(lines["resistance"], "resistance") ?? (standard == Standard.Load ? reference : 0);
        double[] Cubic(string[] keys, string unit) =>
            [.. keys.Select((key, order) => lines[key] is { } given ? SheetUnits.Coefficient(given, key, unit, order) : 0)];
        (capacitance, inductance) = (Cubic(Capacitance, "F"), Cubic(Inductance, "H"));

        // R&S state what the standard loses in all, which for a reflection is there and back.
        var (stated, symbol) = lines["loss"] is { } text ? SheetUnits.Read(text, "loss", LossUnits) : default;
        loss = symbol == RsLoss ? stated / DecibelsPerNeper / (standard.JoinsPorts ? 1 : 2) : stated * delay / (2 * z0);
        string? fault = Math.Abs(delay) > MostDelay ? "is longer than the limit of 1 us"
            : stated < 0 || Math.Abs(loss) > MostLoss ? "has a loss that is negative or far too large. Check its unit"
            : loss != 0 && delay == 0 ? "has a loss, so it needs a delay or a length"
            : cutoff > 0 && (loss != 0 || z0 != reference) ? "is a waveguide, which is taken as lossless and matched. Leave out loss and z0"
            : null;
        if (fault is not null)
        {
            throw lines.Error($"The {standard.Name} {fault}.");
        }
    }

    /// <summary>Its S-parameters. A reflection standard is on both ports.</summary>
    public TwoPort At(double frequency)
    {
        double omega = Math.Tau * frequency, attenuation = loss * Math.Sqrt(frequency / 1e9);
        Complex passed = Complex.Exp(-new Complex(attenuation, attenuation)) * Delay.Phasor(Waveguide.Equivalent(frequency, cutoff), delay);
        Complex impedance = attenuation == 0 ? z0 : z0 * (1 + (new Complex(1, -1) * attenuation / (omega * delay)));
        Complex step = (impedance - reference) / (impedance + reference), echo = step * passed * passed, loop = 1 - (step * echo);
        Complex s11 = (step - echo) / loop, s21 = passed * (1 - (step * step)) / loop;
        if (standard.JoinsPorts)
        {
            return new(s11, s21, s21, s11);
        }

        // The termination's voltage and current, in a form that holds for an open and for a short.
        var (voltage, current) = standard == Standard.Open
            ? (Complex.One, Complex.Zero)
            : (new Complex(resistance, omega * Polynomial.Evaluate(frequency, inductance)), Complex.One);
        current += voltage * new Complex(0, omega * Polynomial.Evaluate(frequency, capacitance));
        Complex end = (voltage - (reference * current)) / (voltage + (reference * current));
        Complex reflection = s11 + (s21 * s21 * end / (1 - (s11 * end)));
        return new(reflection, 0, 0, reflection);
    }

    private static void CheckKeys(YamlMap lines, Standard standard)
    {
        string[] keys = standard.Connection switch
        {
            ConnectionKind.ShortCircuit => [.. OffsetKeys, .. Inductance],
            ConnectionKind.OpenCircuit => [.. OffsetKeys, .. Capacitance],
            ConnectionKind.Load => [.. OffsetKeys, "resistance", .. Inductance, .. Capacitance],
            _ => OffsetKeys,
        };
        if (lines.Without(keys).Entries is [var (key, _), ..])
        {
            throw key.Error($"'{key.Text}' is not a key of the {standard.Name}. {Names.Suggest(key.Text ?? "", keys)}");
        }

        if (lines.Entries.FirstOrDefault(entry => !ReferenceEquals(lines[entry.Key.Text!], entry.Value)).Key is { } again)
        {
            throw again.Error($"'{again.Text}' is set twice.");
        }

        if (lines["delay"] is not null && lines["length"] is { } length)
        {
            throw length.Error("Give the offset's 'delay' or its electrical 'length', not both.");
        }
    }
}
