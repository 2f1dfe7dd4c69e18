namespace ElaaLab.Methods.Fitting;

/// <summary>What a method fitted.</summary>
internal sealed record Solution(FittedPath[] Paths)
{
    /// <summary>The noise power of one sample, or null for that of the residual.</summary>
    public double? Noise { get; init; }

    /// <summary>The variance of a blocked amplitude, if the method had to estimate those amplitudes.</summary>
    public double Leakage { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];
}
