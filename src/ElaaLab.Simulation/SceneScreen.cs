namespace ElaaLab.Simulation;

/// <summary>An upright absorbing rectangle that faces each ray, as a standing person does. Its edges diffract.</summary>
public sealed record SceneScreen
{
    /// <summary>Where its middle is.</summary>
    public required Point3 Centre { get; init; }

    /// <summary>In metres.</summary>
    [Unit("m"), Range(1e-6, 1e6)]
    public required double Width { get; init; }

    /// <summary>In metres; null for a strip without top or bottom.</summary>
    [Unit("m"), Range(1e-6, 1e6)]
    public double? Height { get; init; }

    /// <summary>At each point of a campaign, the centre is drawn within plus or minus this.</summary>
    public Point3 Wander { get; init; }

    /// <summary>How far it moves from the first snapshot to the last, evenly. It passes its centre half-way.</summary>
    public Point3 Walk { get; init; }

    internal SceneScreen At(int snapshot, int snapshots) =>
        snapshots > 1 ? this with { Centre = Centre + (Walk * ((snapshot / (snapshots - 1.0)) - 0.5)) } : this;

    internal SceneScreen Placed(KeyedRandom random) =>
        this with { Centre = Centre + new Point3(Wander.X * random.Centred(), Wander.Y * random.Centred(), Wander.Z * random.Centred()) };

    /// <summary>Whether the straight ray between the two points meets the screen.</summary>
    internal bool Shadows(Point3 element, Point3 source) => Crossing(element, source) is var (across, up, _)
        && Math.Abs(across) <= Width / 2 && Math.Abs(up) <= (Height ?? double.PositiveInfinity) / 2;

    /// <summary>The field over that of free space: one, less what an aperture of the screen's shape would pass (Babinet).</summary>
    internal Complex Transmission(Point3 element, Point3 source, double frequency)
    {
        if (Crossing(element, source) is not var (across, up, focalLength))
        {
            return 1;
        }

        double zone = Math.Sqrt(Physics.SpeedOfLight / frequency * focalLength / 2);
        Complex Slit(double offset, double size) => Fresnel.Slit((offset - (size / 2)) / zone, (offset + (size / 2)) / zone);
        return 1 - (Slit(across, Width) * (Height is { } height ? Slit(up, height) : 1));
    }

    /// <summary>The centre's offsets from the ray and d1 d2 / (d1 + d2), or null if the screen is not between the two points.</summary>
    private (double Across, double Up, double FocalLength)? Crossing(Point3 element, Point3 source)
    {
        double distance = element.DistanceTo(source);
        Point3 ray = (source - element) * (1 / distance), offset = Centre - element;
        Point3 across = new Point3(0, 0, 1).Cross(ray) is { Length: > 1e-9 } level ? level * (1 / level.Length) : new(0, 1, 0);
        double near = offset.Dot(ray);
        return near > 0 && near < distance
            ? (offset.Dot(across), offset.Dot(ray.Cross(across)), near * (distance - near) / distance)
            : null;
    }
}
