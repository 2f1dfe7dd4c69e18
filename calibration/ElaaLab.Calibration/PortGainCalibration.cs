namespace ElaaLab.Calibration;

/// <summary>Makes a calibration of the port gains that an estimate found. It needs no standard, and knows nothing of delays.</summary>
public static class PortGainCalibration
{
    /// <summary>
    /// A calibration replaces any earlier one, so the one that the recording was corrected with becomes part of the result.
    /// </summary>
    /// <param name="recording">The recording whose channel was estimated.</param>
    /// <param name="gains">The factor by which each element's port multiplies that channel, or NaN where that is not known.</param>
    /// <param name="name">What messages and the calibration's provenance call the recording.</param>
    /// <exception cref="InputException">There is not a gain for each element, or the earlier calibration cannot take them.</exception>
    public static RfCalibration Of(RecordingContent recording, IReadOnlyList<Complex> gains, string name = "the recording")
    {
        RecordingHeader header = recording.Header;
        if (gains.Count != header.Geometry.Count)
        {
            throw new InputException(gains.Count == 0
                ? $"{name} shows no port errors, so there is nothing to save. Either the ports agree, or the scene has too few paths "
                    + "to measure the ports. Record a room with walls over a wide band, or calibrate back-to-back or over-the-air."
                : $"{name} has {header.Geometry.Count} elements, but there are {gains.Count} gains.");
        }

        RfCalibration? earlier = recording.CalibrationFile is { } file ? RfCalibration.Load(file, $"The calibration of {name}") : null;
        if (earlier is { Model.IsResponse: false })
        {
            throw new InputException(
                $"{name} was corrected by {earlier.Method}, to which port gains cannot be added. Use a recording with no calibration, "
                + "or with one made back to back or over the air.");
        }

        Regridding? grid = earlier is null ? null : new(earlier.Frequencies, header.Frequencies, earlier.Name);
        Complex[] Response(int port) => grid?.Apply(earlier!.Terms[earlier.IsShared ? 0 : port][0])
            ?? [.. header.Frequencies.Select(_ => Complex.One)];
        static bool IsKnown(Complex gain) => Complex.IsFinite(gain) && gain != 0;

        var unknown = ElementRange.Runs(Enumerable.Range(0, gains.Count).Where(port => !IsKnown(gains[port])));
        string[] gaps = unknown.Count == 0
            ? []
            : [$"the gain is not known for port {Wording.List(unknown.Select(run => run.ToString()))}, and is taken as 1."];
        Complex[][][] terms =
            [.. gains.Select((gain, port) => new[] { Array.ConvertAll(Response(port), value => IsKnown(gain) ? value * gain : value) })];
        return new RfCalibration(ErrorModel.Ports, header.Frequencies, terms)
        {
            AbsoluteDelays = header.AbsoluteDelays,
            Parameters = [header.Parameters is [var channel, ..] ? channel : "S21"],
            Warnings = [.. earlier?.Warnings ?? [], .. gaps],
        }.MadeFrom([name, earlier?.Provenance.GetValueOrDefault("name")], header);
    }
}
