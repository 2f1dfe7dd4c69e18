namespace ElaaLab.Calibration;

/// <summary>
/// A way to calibrate, with what is known of its standards. Each method can guide an operator, and has a <c>Solve</c> for standards
/// that were measured elsewhere. docs/calibration.md describes them.
/// </summary>
public abstract record CalibrationMethod
{
    /// <summary>Asks the operator for each connection, measures it, and solves for the errors.</summary>
    /// <exception cref="InputException">The bench does not suit the method, or the standards do not determine the errors.</exception>
    public async Task<RfCalibration> GuideAsync(
        IStandardsBench bench, GuideOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Sweeps);
        ArgumentOutOfRangeException.ThrowIfZero(bench.Header.Parameters.Count);
        RfCalibration calibration = await MeasureAsync(new(bench, options, cancellation));
        return calibration.MadeFrom([options.BenchFile, .. KitFiles], bench.Header);
    }

    private protected virtual IEnumerable<string> KitFiles => [];

    private protected abstract Task<RfCalibration> MeasureAsync(GuidedProcedure guide);
}
