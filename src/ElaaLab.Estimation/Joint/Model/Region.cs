namespace ElaaLab.Estimation.Joint.Model;

/// <summary>
/// A box as the array sees it: along the axes of its frame, from its centre. A line sees only the distance along it and the
/// distance from it, and a flat array only the distance from its plane.
/// </summary>
internal sealed record Region(double[] Low, double[] High)
{
    /// <summary>Whether the array is a line, and the plane in which it places its sources misses the box.</summary>
    public bool IsBesideLine { get; private init; }

    public static Region Of(SourceBox box, ArrayFrame frame)
    {
        double[] low = [.. frame.Axes.Select(axis => box.Corners.Min(corner => axis.Dot(corner - frame.Centre)))];
        double[] high = [.. frame.Axes.Select(axis => box.Corners.Max(corner => axis.Dot(corner - frame.Centre)))];
        double Nearest(int axis) => Math.Max(0, Math.Max(low[axis], -high[axis]));
        double Farthest(int axis) => Math.Max(-low[axis], high[axis]);

        return frame.Rank switch
        {
            1 => new([low[0], 0, double.Hypot(Nearest(1), Nearest(2))], [high[0], 0, double.Hypot(Farthest(1), Farthest(2))])
            {
                IsBesideLine = Nearest(1) > 0,
            },
            2 => new([low[0], low[1], Nearest(2)], [high[0], high[1], Farthest(2)]),
            _ => new(low, high),
        };
    }

    /// <summary>Whether a source is inside, to within what the array resolves: half a beamwidth, and the depth of its focus.</summary>
    public bool Holds(Source source, Observation data)
    {
        // The ranges at which the source's ray enters and leaves the box.
        double entry = 0, exit = double.PositiveInfinity;
        double margin = (data.Band.Wavelength + (data.Beamwidth * Math.Abs(High[2]))) / 2;
        for (int axis = 0; axis < 3; axis++)
        {
            double slope = source.Direction.Dot(data.Frame.Axes[axis]);
            double a = (Low[axis] - margin) / slope, b = (High[axis] + margin) / slope;
            (entry, exit) = (Math.Max(entry, Math.Min(a, b)), Math.Min(exit, Math.Max(a, b)));
        }

        double focus = data.Beamwidth / data.Aperture;
        return entry <= exit && source.Curvature >= (1 / exit) - focus && source.Curvature <= (1 / entry) + focus;
    }
}
