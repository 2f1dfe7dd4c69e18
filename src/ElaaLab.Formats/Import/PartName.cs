namespace ElaaLab.Formats.Import;

/// <summary>The name of a column or an array that holds one part of complex values: <c>ReS21</c> is the real part of s21.</summary>
/// <param name="Part">Which part it is.</param>
/// <param name="Stem">What is left of the name, which the other part shares.</param>
internal sealed partial record PartName(Part Part, string Stem)
{
    public const string NegativeMagnitude = "a linear magnitude cannot be negative. If it is in dB, say so, as in --parts db,deg.";

    /// <summary>The words that name each part. A name's unit, as in mag_dB, counts before the rest.</summary>
    private static readonly (Part Part, string[] Words)[] Vocabulary =
    [
        (Part.Real, ["real", "re"]), (Part.Imaginary, ["imag", "im", "imaginary"]), (Part.Decibels, ["db", "dbm", "logmag", "log"]),
        (Part.Degrees, ["deg"]), (Part.Radians, ["rad"]), (Part.Linear, ["linear", "lin", "linmag", "abs"]),
        (Part.Magnitude, ["magnitude", "mag", "amplitude", "amp", "ampl"]),
        (Part.Phase, ["phase", "angle", "ang", "arg", "ph", "pha", "phs"]),
        (Part.Real, ["r"]), (Part.Imaginary, ["q"]), (Part.LetterI, ["i"]),
    ];

    private static readonly HashSet<string> NoStem = [.. Vocabulary.SelectMany(entry => entry.Words), "part", "in", "u", "v"];

    public static PartName? Of(string name, string? unit = null)
    {
        IReadOnlyList<string> words = new ColumnName(JoinedSuffix().Replace(name, "_$0")).Words;

        // Rohde & Schwarz writes angles in degrees, and does not say so.
        unit ??= name.StartsWith("ang:", StringComparison.OrdinalIgnoreCase) ? "deg" : "";
        string[] all = [.. words, .. new ColumnName(unit).Words];
        return Vocabulary.FirstOrDefault(entry => entry.Words.Any(all.Contains)) is (var part, not null)
            ? new(part, string.Concat(words.Where(word => !NoStem.Contains(word))))
            : null;
    }

    /// <summary>The form of two parts that belong together, and whether they are given in the opposite order; otherwise null.</summary>
    public static (ComplexForm Form, bool Swapped)? Pair(Part a, Part b) =>
        Ordered(a, b) is { } form ? (form, false) : Ordered(b, a) is { } swapped ? (swapped, true) : null;

    /// <summary>The two parts that the label of an axis lists, as in imag,real or dB_deg or QI; otherwise null.</summary>
    public static (ComplexForm Form, bool Swapped)? Listed(string? label)
    {
        string[] words = label?.ToLowerInvariant() switch
        {
            "ri" or "ir" or "iq" or "qi" => [label[..1], label[1..]],
            "reim" or "imre" => [label[..2], label[2..]],
            _ when Lists.Split(label) is [_, _] two => two,
            _ => [.. new ColumnName(label ?? "").Words],
        };
        return words.Select(word => Of(word)).OfType<PartName>().ToArray() is [var a, var b] ? Pair(a.Part, b.Part) : null;
    }

    /// <summary>Reads the value of --parts.</summary>
    public static (ComplexForm Form, bool Swapped)? Parse(IReadOnlyList<string>? parts) =>
        (parts ?? []).Select(word => Of(word)).ToArray() switch
        {
            [] => null,
            [{ } a, { } b] when Pair(a.Part, b.Part) is { Form.Second: not Part.Phase } pair => pair,
            _ => throw new InputException(
                $"--parts {Lists.Join(parts)} is not understood. "
                    + "Give real,imag, or linear or db with deg or rad, in the order in which they are stored."),
        };

    /// <summary>Fills in the units that the names of a magnitude and a phase leave open, or asks for them.</summary>
    public static ComplexForm Settle(ComplexForm named, ImportOptions options, string origin)
    {
        if (Parse(options.Parts) is ({ } given, _))
        {
            bool firstAgrees = named.First == given.First
                || (named.First, given.First) is (Part.Magnitude, not Part.Real) or (Part.Linear, Part.Magnitude);
            bool agrees = firstAgrees && (named.Second == given.Second || named.Second == Part.Phase);
            named = agrees
                ? given
                : throw new InputException(
                    $"{origin}: the names of the parts contradict --parts {Lists.Join(options.Parts)}. Correct one of them.");
        }

        string magnitude = named.First == Part.Decibels ? "db" : "linear";
        return named.Second != Part.Phase ? named : throw new DoubtException(
            $"{origin}: the phase could be in degrees or in radians. Add --parts {magnitude},deg or --parts {magnitude},rad"
                + (named.First == Part.Magnitude ? " (with db for linear if the magnitude is in dB)." : "."),
            "--parts", $"{magnitude},DEG_OR_RAD", assumed => assumed with { Parts = [magnitude, "deg"] });
    }

    private static ComplexForm? Ordered(Part first, Part second) => (first, second) switch
    {
        (Part.Real, Part.Imaginary or Part.LetterI) or (Part.LetterI, Part.Imaginary) => ComplexForm.Cartesian,
        (Part.Linear or Part.Decibels or Part.Magnitude, Part.Degrees or Part.Radians or Part.Phase) => new(first, second),
        _ => null,
    };

    /// <summary>As in Hre, Himag and Hr, where no change of case marks the word.</summary>
    [GeneratedRegex("(?<=^[HhSsYy])(real|imag|re|im|r|i|mag|abs|phase)$")]
    private static partial Regex JoinedSuffix();
}
