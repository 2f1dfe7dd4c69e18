namespace ElaaLab.Calibration.Models;

/// <summary>A calibration on the frequencies of a measurement. Each port's terms are interpolated when first needed.</summary>
internal sealed class Correction
{
    private readonly RfCalibration calibration;
    private readonly Lazy<Complex[][]>[] ports;

    /// <exception cref="InputException">A frequency lies outside the calibration's band.</exception>
    public Correction(RfCalibration calibration, IReadOnlyList<double> frequencies)
    {
        this.calibration = calibration;
        var grid = new Regridding(calibration.Frequencies, frequencies, calibration.Name);
        ports = [.. calibration.Terms.Select(terms => new Lazy<Complex[][]>(() => [.. terms.Select(grid.Apply)]))];
        Interpolates = grid.Interpolates;
    }

    public bool Interpolates { get; }

    /// <param name="element">The element that was measured.</param>
    /// <param name="measured">A raw trace for each of the calibration's parameters.</param>
    /// <param name="wanted">Which of them to correct.</param>
    /// <param name="corrected">Receives the result.</param>
    public void Apply(int element, IReadOnlyList<Complex[]> measured, int wanted, Span<Complex> corrected)
    {
        Complex[][] terms = ports[calibration.IsShared ? 0 : element].Value;
        Span<Complex> errors = stackalloc Complex[terms.Length], raw = stackalloc Complex[measured.Count];
        for (int k = 0; k < corrected.Length; k++)
        {
            Gather(terms, k, errors);
            Gather(measured, k, raw);
            corrected[k] = calibration.Model.Correct(errors, raw, wanted);
        }
    }

    private static void Gather(IReadOnlyList<Complex[]> traces, int frequency, Span<Complex> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = traces[i][frequency];
        }
    }
}
