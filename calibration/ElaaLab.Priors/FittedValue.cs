namespace ElaaLab.Priors;

/// <summary>A fitted value with its 95 % confidence interval.</summary>
/// <param name="Value">The most likely value.</param>
/// <param name="Low">The interval's lower end.</param>
/// <param name="High">Its upper end.</param>
public readonly record struct FittedValue(double Value, double Low, double High)
{
    /// <summary>Whether the interval holds a value.</summary>
    public bool Contains(double value) => Low <= value && value <= High;
}
