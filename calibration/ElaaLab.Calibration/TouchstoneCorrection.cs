using System.Numerics;
using ElaaLab.Formats;

namespace ElaaLab.Calibration;

/// <summary>Corrects a single device, such as a verification standard or an attenuator.</summary>
internal static class TouchstoneCorrection
{
    /// <summary>The device as a one-port or a two-port, as the calibration is.</summary>
    /// <exception cref="InputException">The calibration is for an array, or does not match the measurement.</exception>
    public static TouchstoneNetwork Apply(Measurement device, RfCalibration calibration)
    {
        if (calibration.Method.IsResponse || calibration.Terms.Count > 1)
        {
            throw new InputException(
                $"{calibration.Name} corrects the channel of an array. "
                + $"Make a recording of {device.Name} with elaalab import, and apply it to that.");
        }

        if (device.Traces.Count < calibration.Method.Inputs)
        {
            throw new InputException(
                $"{device.Name} has one port, but {calibration.Name} is for two. "
                + "Correct it with a calibration from elaalab calibrate sol.");
        }

        var correction = new Correction(calibration, device.Frequencies);
        Complex[][] raw = [.. calibration.Parameters.Select(parameter => device.Trace(parameter, device.Frequencies))];
        int ports = raw.Length == 1 ? 1 : 2;
        TouchstoneNetwork network = TouchstoneNetwork.Of(device.Frequencies, ports, (to, from) =>
        {
            var corrected = new Complex[device.Frequencies.Count];
            correction.Apply(element: 0, raw, wanted: to - 1 + (2 * (from - 1)), corrected);
            return corrected;
        });
        return network with { References = [.. Enumerable.Repeat(calibration.ReferenceImpedance, ports)] };
    }
}
