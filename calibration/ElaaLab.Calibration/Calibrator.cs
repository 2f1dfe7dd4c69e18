using System.Numerics;
using ElaaLab.Recordings;

namespace ElaaLab.Calibration;

/// <summary>Makes a recording's channel from its raw sweeps.</summary>
internal static class Calibrator
{
    private static readonly string[] OwnProvenance = ["calibration", "drift", "drift_deg"];

    /// <summary>
    /// Corrects the RF chain, if there is a calibration, and the drift, if a reference was visited. Sweeps are corrected when they
    /// are fetched. Without raw sweeps the channel stands in for them.
    /// </summary>
    /// <exception cref="InputException">The calibration does not match the recording.</exception>
    public static RecordingContent Apply(RecordingContent raw, RfCalibration? calibration)
    {
        RecordingContent content = Uncorrected(raw, calibration);
        content = calibration is null ? content : WithCalibration(content, calibration);
        return raw.Stamp is not null && DriftTrack.Of(raw) is { } drift ? WithoutDrift(content, drift) : content;
    }

    /// <summary>Whether a later calibration replaces a warning.</summary>
    public static bool IsOwnWarning(MeasurementWarning warning) => warning.Code is WarningCodes.Calibration or WarningCodes.DriftCorrection;

    public static MeasurementWarning CalibrationWarning(string text) =>
        new(WarningCodes.Calibration, $"Calibration: {text}") { Time = DateTimeOffset.UtcNow };

    private static RecordingContent Uncorrected(RecordingContent content, RfCalibration? calibration)
    {
        RecordingHeader header = content.Header;
        IReadOnlyList<string> assumed = calibration?.Parameters.Count == 1 ? calibration.Parameters : ["S21"];
        return content with
        {
            Channel = content.Raw.Count > 0 ? content.Raw[0] : content.Channel,
            Raw = content.Raw.Count > 0 ? content.Raw : [content.Channel],
            CalibrationFile = null,
            Header = header with
            {
                AbsoluteDelays = header.AbsoluteDelays && content.CalibrationFile is null,
                Parameters = header.Parameters.Count > 0 ? [.. header.Parameters.Take(Math.Max(1, content.Raw.Count))] : assumed,
                Provenance = header.Provenance.Where(entry => !OwnProvenance.Contains(entry.Key)).ToDictionary(),
                WarningDetails = [.. header.WarningDetails.Where(warning => !IsOwnWarning(warning))],
            },
        };
    }

    private static RecordingContent WithCalibration(RecordingContent content, RfCalibration calibration)
    {
        RecordingHeader header = content.Header;
        IReadOnlyList<MeasurementWarning> warnings = calibration.Check(header);
        int[] inputs = calibration.Inputs(header.Parameters);
        var correction = new Correction(calibration, header.Frequencies);
        string summary = calibration.Method.Name
            + (calibration.Provenance.TryGetValue("name", out string? name) ? $", made as {name}" : "")
            + (calibration.Provenance.TryGetValue("time", out string? time) ? $" at {time}" : "")
            + (correction.Interpolates ? ", interpolated" : "");

        void Corrected(int snapshot, int element, Span<Complex> sweep)
        {
            var measured = new Complex[inputs.Length][];
            for (int i = 0; i < inputs.Length; i++)
            {
                content.Raw[inputs[i]](snapshot, element, measured[i] = new Complex[sweep.Length]);
            }

            correction.Apply(element, measured, wanted: Array.IndexOf(inputs, 0), sweep);
        }

        return content with
        {
            Channel = Corrected,
            CalibrationFile = calibration.File,
            Header = Noted(header, warnings, ("calibration", summary)) with { AbsoluteDelays = calibration.AbsoluteDelays },
        };
    }

    private static RecordingContent WithoutDrift(RecordingContent content, DriftTrack drift) => content with
    {
        Channel = (snapshot, element, sweep) =>
        {
            content.Channel(snapshot, element, sweep);
            if (content.Stamp!(snapshot, element) is { } stamp)
            {
                drift.Remove(stamp.Step, sweep);
            }
        },
        Header = Noted(
            content.Header,
            drift.Warnings.Select(text => new MeasurementWarning(WarningCodes.DriftCorrection, $"Drift: {text}") { Time = DateTimeOffset.UtcNow }),
            ("drift", drift.Summary),
            ("drift_deg", FormattableString.Invariant($"{double.RadiansToDegrees(drift.Excursion):F2}"))),
    };

    private static RecordingHeader Noted(
        RecordingHeader header, IEnumerable<MeasurementWarning> warnings, params (string Key, string Text)[] notes) => header with
        {
            WarningDetails = [.. header.WarningDetails, .. warnings],
            Provenance = header.Provenance.Concat(notes.Select(note => KeyValuePair.Create(note.Key, note.Text))).ToDictionary(),
        };
}
