namespace ElaaLab.Emulators;

/// <summary>How to stand in for a campaign's bench.</summary>
public sealed record RehearsalOptions
{
    /// <summary>By default, a user and two scatterers in front of the array, each partly blocked.</summary>
    public Scene? Scene { get; init; }

    /// <summary>By default it follows from the receiver's dialect and resource.</summary>
    public ReceiverModel? Model { get; init; }

    /// <summary>Whether sweeps, moves and settling take no time.</summary>
    public bool Instant { get; init; }

    /// <summary>The share of sweeps that go wrong.</summary>
    public double FaultRate { get; init; }

    /// <summary>Whether a VXI-11 receiver has its portmapper on 127.0.0.1:111, as older clients need. That takes root.</summary>
    public bool Portmapper { get; init; }

    /// <summary>Whether the files of an earlier rehearsal in the folder are replaced.</summary>
    public bool Overwrite { get; init; }

    internal static Scene DefaultScene(ArrayGeometry array)
    {
        double range = Math.Max(1, 6 * array.Aperture);
        SceneSource At(double share, double degrees, double gain, double firstBlocked) => new()
        {
            Range = Math.Round(share * range, 1),
            Angle = double.DegreesToRadians(degrees),
            Gain = gain,
            Blocked = array.Count < 16 ? [] : [new((int)(firstBlocked * array.Count), (int)((firstBlocked + 0.125) * array.Count))],
        };
        return new() { Snr = 20, User = At(1, 15, 1, 0.7), Scatterers = [At(0.6, 50, 0.7, 0.125), At(0.7, -25, 0.5, 0.35)] };
    }
}
