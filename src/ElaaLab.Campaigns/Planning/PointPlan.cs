using System.Security.Cryptography;
using ElaaLab.Calibration;

namespace ElaaLab.Campaigns.Planning;

/// <summary>One point with all that it is measured with. Points with the same settings share a setup.</summary>
internal sealed record PointPlan(PointEntry Entry, ReceiverSetup Setup, LoadedCalibration? Calibration)
{
    public CampaignPoint Point => Entry.Point;

    /// <summary>Where the transmitter stands, if the campaign has one.</summary>
    public ArrayElement? Transmitter => Entry.Place is { } place ? new(place, Setup.Bench.Transmitters[Point.Index]) : null;

    /// <summary>What its recording says of it, beside what it says of the campaign.</summary>
    public IEnumerable<KeyValuePair<string, string>> Provenance()
    {
        if (Entry.Changes is [_, ..] changes)
        {
            yield return new("point_settings", changes);
        }

        if (Transmitter is { Position: var at } place)
        {
            yield return new("transmitter_number", $"{place.Number}");
            yield return new("transmitter_position_m", FormattableString.Invariant($"[{at.X:G12}, {at.Y:G12}, {at.Z:G12}]"));
        }
    }
}

/// <summary>The receiver as it is set for some of the points, and what it is asked for there.</summary>
internal sealed record ReceiverSetup(Bench Bench, ConfiguredDevice<IReceiver> Receiver)
{
    public int Sweeps => Bench.Array.Count * Bench.Snapshots;
}

/// <summary>A calibration, with the name that the campaign gives its file and that file's content.</summary>
internal sealed record LoadedCalibration(string Name, RfCalibration Terms, byte[] File)
{
    public string Hash { get; } = Convert.ToHexString(SHA256.HashData(File));
}
