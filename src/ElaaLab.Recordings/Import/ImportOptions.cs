namespace ElaaLab.Recordings.Import;

/// <summary>What to do where an element or a snapshot is missing from a numbered series.</summary>
internal enum GapHandling
{
    /// <summary>It keeps its place, and is NaN.</summary>
    Unmeasured,

    /// <summary>The numbers only give the order.</summary>
    Close,
}

/// <summary>What the user said about the sources, a property for each flag of <c>import</c>. The rest is inferred or refused.</summary>
internal sealed record ImportOptions
{
    public string? Dataset { get; init; }

    public string? Axes { get; init; }

    public string? Parts { get; init; }

    public string? Frequency { get; init; }

    public string? FrequencyUnit { get; init; }

    public string? Carrier { get; init; }

    public bool CommonFrequencies { get; init; }

    public string? Position { get; init; }

    public string? PositionUnit { get; init; }

    public string? PositionAxes { get; init; }

    public string? Spacing { get; init; }

    public int? Rows { get; init; }

    public string? Parameter { get; init; }

    public string? Columns { get; init; }

    public string? Pattern { get; init; }

    public GapHandling? Gaps { get; init; }

    public bool Conjugate { get; init; }

    public bool AbsoluteDelays { get; init; }

    public bool ZerosUnmeasured { get; init; }

    /// <summary>The items of a flag's value, such as a,b,c.</summary>
    public static string[] Items(string? list) =>
        (list ?? "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Reads a flag's quantity, and names the flag if it is wrong.</summary>
    public static double Quantity(string flag, string text, string unit)
    {
        try
        {
            return ElaaLab.Quantity.Parse(text, unit);
        }
        catch (InputException error)
        {
            throw new InputException($"{flag}: {error.Message}", error);
        }
    }

    /// <summary>The size of a flag's unit, such as GHz, in the SI unit; null if the flag was not given.</summary>
    public static double? UnitSize(string flag, string? symbol, string unit) => symbol is null ? null : Quantity(flag, $"1 {symbol}", unit);
}
