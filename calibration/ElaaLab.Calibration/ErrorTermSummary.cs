namespace ElaaLab.Calibration;

/// <summary>An error term's level and delay at each port.</summary>
public sealed class ErrorTermSummary
{
    internal ErrorTermSummary(string name, IReadOnlyList<double> frequencies, Complex[][] ports)
    {
        bool passes = frequencies.Count > 1 && (name == "response" || name.EndsWith("tracking", StringComparison.Ordinal));
        Name = name;
        LevelsDb = [.. ports.Select(Level)];
        Delays = passes ? [.. ports.Select(trace => Delay.Of(frequencies, trace))] : null;
    }

    /// <summary>The term's name in the file, such as <c>response</c> or <c>forward_directivity</c>.</summary>
    public string Name { get; }

    /// <summary>Each port's mean magnitude, in dB.</summary>
    public IReadOnlyList<double> LevelsDb { get; }

    /// <summary>Each port's mean group delay in seconds, or null for a term that does not pass the signal.</summary>
    public IReadOnlyList<double>? Delays { get; }

    /// <summary>A trace's mean magnitude, in dB.</summary>
    internal static double Level(Complex[] trace) => 20 * Math.Log10(trace.Average(value => value.Magnitude));
}
