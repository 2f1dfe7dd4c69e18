namespace ElaaLab.Formats.Text;

/// <summary>What one of the two numbers that make a complex value is. The last three are what a name may leave open.</summary>
internal enum Part
{
    Real, Imaginary, Linear, Decibels, Degrees, Radians, Magnitude, Phase, LetterI,
}

/// <summary>How two numbers make a complex value. <paramref name="First"/> is the real part or the magnitude.</summary>
internal readonly record struct ComplexForm(Part First, Part Second)
{
    public static ComplexForm Cartesian => new(Part.Real, Part.Imaginary);

    /// <summary>A linear magnitude is never negative.</summary>
    public bool Allows(double first) => !(first < 0 && First is Part.Linear or Part.Magnitude);

    public Complex Combine(double first, double second)
    {
        if (First == Part.Real)
        {
            return new(first, second);
        }

        double magnitude = First == Part.Decibels ? Math.Pow(10, first / 20) : first;
        var (sine, cosine) = Second == Part.Degrees ? double.SinCosPi(second / 180) : Math.SinCos(second);
        return new(magnitude * cosine, magnitude * sine);
    }

    public override string ToString() => First == Part.Real
        ? "real and imaginary parts"
        : $"{(First == Part.Decibels ? "magnitude in dB" : "linear magnitude")} and phase in "
            + $"{(Second == Part.Degrees ? "degrees" : "radians")}";
}
