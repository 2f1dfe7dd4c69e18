namespace ElaaLab.Calibration.Models;

/// <summary>The dispersion of a hollow waveguide.</summary>
internal static class Waveguide
{
    /// <summary>The frequency whose wavelength in air is the guide's: sqrt(f^2 - cutoff^2). A cutoff of 0 is a coaxial line.</summary>
    /// <exception cref="InputException">The guide passes nothing at this frequency.</exception>
    public static double Equivalent(double frequency, double cutoff) => cutoff == 0 || frequency > cutoff
        ? Math.Sqrt((frequency - cutoff) * (frequency + cutoff))
        : throw new InputException(
            $"The sweep has {Quantity.Format(frequency, "Hz")}, but the waveguide's cutoff is {Quantity.Format(cutoff, "Hz")}.");
}
