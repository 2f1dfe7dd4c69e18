namespace ElaaLab.Estimation.Rooms.Fitting;

/// <summary>
/// A path's amplitude as measured at each element with the other paths removed, over its unblocked one: the paper's alpha.
/// </summary>
/// <param name="Value">The amplitude, or 0 where nothing was measured.</param>
/// <param name="Weight">One over its variance.</param>
/// <param name="Expected">What the blockers alone would make it.</param>
internal sealed record MeasuredAmplitude(ComplexVector Value, RealVector Weight, ComplexVector Expected)
{
    public static MeasuredAmplitude Of(RoomFit fit, int path)
    {
        PathField field = fit.Fields[path];
        RealVector weight = field.Unblocked.Power() * fit.Noise.Precision(field.Delay);
        ComplexVector expected = field.Blocked.Mean(fit.Data.Band);
        ComplexVector error = field.Unblocked.ConjugateTimes(fit.Correlations(path)[0].Level) * (1 / weight.Max(1e-300));
        return new(expected.ScaleAdd(field.Path.Mask.Visible * fit.Data.Present, error), weight, expected);
    }

    /// <summary>Each element's log-likelihood ratio of the expected amplitude to none.</summary>
    public RealVector Evidence => ((Expected.ConjugateTimes(Value).Real() * 2) - Expected.Power()) * Weight;
}
