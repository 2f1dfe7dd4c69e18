namespace ElaaLab.Calibration.Models;

/// <summary>Gives the corrected value of one of the measured parameters at one frequency.</summary>
internal delegate Complex PointCorrection(ReadOnlySpan<Complex> terms, ReadOnlySpan<Complex> measured, int wanted);

/// <summary>The error terms that a method determines, and how they correct a measurement.</summary>
/// <param name="Name">The method's name in files and on the command line.</param>
/// <param name="TermNames">The error terms of one port of the array.</param>
/// <param name="Inputs">How many measured parameters a correction needs.</param>
/// <param name="Correct">The correction.</param>
internal sealed record ErrorModel(string Name, IReadOnlyList<string> TermNames, int Inputs, PointCorrection Correct)
{
    public static ErrorModel BackToBack { get; } = new(
        "back-to-back", ["response"], 1, (terms, measured, _) => measured[0] / terms[0]);

    public static ErrorModel OverTheAir { get; } = BackToBack with { Name = "over-the-air" };

    public static ErrorModel Ports { get; } = BackToBack with { Name = "ports", FileVersion = 2 };

    public static ErrorModel Sol { get; } = new(
        "sol", PortErrors.Names, 1, (terms, measured, _) => PortErrors.From(terms).Correct(measured[0]));

    public static ErrorModel Solt { get; } = new("solt", TwoPortErrors.Names, 4, (terms, measured, wanted) =>
        TwoPortErrors.From(terms).Correct(new(measured[0], measured[1], measured[2], measured[3]))[wanted]);

    public static ErrorModel Solr { get; } = Solt with { Name = "solr", FileVersion = 2 };

    public static ErrorModel Trl { get; } = Solt with { Name = "trl", FileVersion = 2 };

    public static ErrorModel OnePath { get; } = new("one-path", DriveErrors.Names, 2, (terms, measured, wanted) =>
        DriveErrors.From(terms).Correct(new(measured[0], measured[1], 0, 0))[wanted])
    {
        FileVersion = 2,
    };

    public static IReadOnlyList<ErrorModel> All { get; } = [BackToBack, OverTheAir, Ports, Sol, Solt, Solr, Trl, OnePath];

    /// <summary>The first version of the calibration file that has it. Files are written in that one, for older releases to read.</summary>
    public int FileVersion { get; private init; } = 1;

    /// <summary>Whether the correction is a division by the chain's response, whatever the trace is called.</summary>
    public bool IsResponse => TermNames.Count == 1;
}
