namespace ElaaLab.Campaigns.Quality;

/// <summary>A fault that a quality check saw.</summary>
/// <param name="Code">One of <see cref="WarningCodes"/>.</param>
/// <param name="Text">What is wrong and what to look at.</param>
internal sealed record Finding(string Code, string Text)
{
    public static readonly Finding Dead = new(WarningCodes.NoSignal, "No signal. Check the port, its cable and its antenna."),
        Stuck = new(
            WarningCodes.SameSweep,
            "The same sweep as the element before. The switch or stage may be stuck, or the receiver not sweeping."),
        Drop = new(WarningCodes.LevelDrop, "The level dropped suddenly. Look for a loose cable, unless an obstacle blocks these elements."),
        Noisy = new(WarningCodes.LowSnr, "The SNR is low. Raise the power, narrow the IF bandwidth or average more."),
        Overload = new(WarningCodes.Overload, "The receiver was overloaded. Lower the power or add attenuation."),
        Invalid = new(WarningCodes.NotANumber, "The receiver delivered values that are not numbers.");

    /// <summary>The indices of the elements that it concerns, if any.</summary>
    public IReadOnlyList<int> Elements { get; init; } = [];

    /// <summary>False if it only carries an earlier finding on to the next element. It is then recorded, but not announced.</summary>
    public bool IsNews { get; init; } = true;

    public Finding At(params IReadOnlyList<int> elements) => this with { Elements = elements };
}
