namespace ElaaLab.Calibration;

/// <summary>Corrects recordings and single devices.</summary>
public static class Calibrator
{
    private static readonly string[] OwnProvenance = ["calibration", "drift", "drift_deg"];
    private static readonly string[] OwnWarnings = [WarningCodes.Calibration, WarningCodes.DriftCorrection];

    /// <summary>
    /// Corrects the RF chain, if there is a calibration, and the drift, if a reference was visited. Sweeps are corrected when they
    /// are fetched. Without raw sweeps the channel stands in for them. Any earlier correction is replaced, with its warnings.
    /// </summary>
    /// <exception cref="InputException">The calibration does not match the recording.</exception>
    public static RecordingContent Apply(RecordingContent raw, RfCalibration? calibration)
    {
        RecordingContent content = Uncorrected(raw, calibration);
        content = calibration is null ? content : WithCalibration(content, calibration);
        return raw.Stamp is not null && DriftTrack.Of(raw) is { } drift ? WithoutDrift(content, drift) : content;
    }

    /// <summary>Corrects the file of a recording into another file, and returns the new one's header.</summary>
    /// <exception cref="InputException">The calibration does not match the recording, or the output would replace a file.</exception>
    public static RecordingHeader Apply(
        string recording, RfCalibration calibration, string output, bool overwrite = false, CancellationToken cancellation = default)
    {
        OutputFile.RefuseToOverwrite(output, overwrite);
        OutputFile.RefuseToReplaceInput(output, [recording]);
        using var raw = Recording.Open(recording);
        RecordingContent corrected = Apply(raw.Content, calibration);
        Recording.Save(output, corrected, overwrite, cancellation);
        return corrected.Header;
    }

    /// <summary>
    /// Corrects a single device, such as a verification standard, as a one-port or a two-port, as the calibration is. A one-path
    /// calibration leaves S12 and S22 as zero.
    /// </summary>
    /// <exception cref="InputException">The calibration is for an array, or does not match the measurement.</exception>
    public static TouchstoneNetwork Apply(StandardData device, RfCalibration calibration)
    {
        if (calibration.Model.IsResponse || calibration.Ports > 1)
        {
            throw new InputException(
                $"{calibration.Name} corrects the channel of an array. "
                + $"Make a recording of {device.Name} with elaalab import, and apply it to that.");
        }

        if (device.Traces.Count == 1 && calibration.Model.Inputs > 1)
        {
            throw new InputException(
                $"{device.Name} has one port, but {calibration.Name} is for two. "
                + "Correct it with a calibration from elaalab calibrate sol.");
        }

        var correction = new Correction(calibration, device.Frequencies);
        Complex[][] raw = [.. calibration.Parameters.Select(parameter => device.Trace(parameter, device.Frequencies))];
        int ports = raw.Length == 1 ? 1 : 2;
        var network = TouchstoneNetwork.Of(device.Frequencies, ports, (to, from) =>
        {
            var corrected = new Complex[device.Frequencies.Count];
            correction.Apply(element: 0, raw, wanted: to - 1 + (2 * (from - 1)), corrected);
            return corrected;
        });
        return network with { References = [.. Enumerable.Repeat(calibration.ReferenceImpedance, ports)] };
    }

    /// <summary>Corrects all four parameters of a device that a one-path analyser measured twice, the second time turned round.</summary>
    /// <exception cref="InputException">The calibration is not one-path, or does not match the measurements.</exception>
    public static TouchstoneNetwork Apply(StandardData device, StandardData flipped, RfCalibration calibration)
    {
        if (calibration.Model != ErrorModel.OnePath)
        {
            throw new InputException($"A flipped measurement needs a one-path calibration. {calibration.Name} is {calibration.Method}.");
        }

        // Both sweeps pass through the same errors, so the twelve-term model holds with its forward terms in both directions.
        TwoPort[] both = [.. device.AsTwoPort(calibration.Parameters, device.Frequencies).Zip(
            flipped.AsTwoPort(calibration.Parameters, device.Frequencies), (s, back) => s with { S12 = back.S21, S22 = back.S11 })];
        var traces = TwoPort.Names.Index().ToDictionary(name => name.Item, name => both.Select(s => s[name.Index]).ToArray());
        return Apply(new StandardData(device.Name, device.Frequencies, traces), calibration with
        {
            Model = ErrorModel.Solt,
            Parameters = TwoPort.Names,
            Terms = [.. calibration.Terms.Select(Complex[][] (terms) => [.. terms, .. terms])],
        });
    }

    internal static MeasurementWarning Warning(string code, string text) => new(code, text) { Time = DateTimeOffset.UtcNow };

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
                WarningDetails = [.. header.WarningDetails.Where(warning => !OwnWarnings.Contains(warning.Code))],
            },
        };
    }

    private static RecordingContent WithCalibration(RecordingContent content, RfCalibration calibration)
    {
        RecordingHeader header = content.Header;
        IReadOnlyList<MeasurementWarning> warnings = calibration.Check(header);
        int[] inputs = calibration.Inputs(header.Parameters);
        var correction = new Correction(calibration, header.Frequencies);
        string summary = calibration.Model.Name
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
            CalibrationFile = calibration.File ?? CalibrationFile.ToBytes(calibration),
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
            drift.Warnings.Select(text => Warning(WarningCodes.DriftCorrection, $"Drift: {text}")),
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
