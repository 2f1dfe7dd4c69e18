namespace ElaaLab.Campaigns.Planning;

/// <summary>
/// Which element each channel of the receiver measures at each stop of the selector. With one channel, a stop is an element.
/// </summary>
internal sealed class ChannelMap(ArrayGeometry array, int channels, ChannelLayout layout)
{
    public int Channels => channels;

    /// <summary>The array as the selector sees it: the first channel's elements.</summary>
    public ArrayGeometry Stops { get; } = channels == 1
        ? array
        : new(layout == ChannelLayout.Blocks
            ? array.Positions.Take(array.Count / channels)
            : array.Positions.Where((_, element) => element % channels == 0));

    public int Element(int stop, int channel) =>
        layout == ChannelLayout.Blocks ? (channel * Stops.Count) + stop : (stop * channels) + channel;

    public int StopOf(int element) => layout == ChannelLayout.Blocks ? element % Stops.Count : element / channels;

    public int ChannelOf(int element) => layout == ChannelLayout.Blocks ? element / Stops.Count : element % channels;

    /// <summary>Each channel's elements as first:step:last, under the names in the receiver's setting <c>channels</c>, if any.</summary>
    public string Describe(DeviceInfo receiver) => string.Join("; ", Enumerable.Range(0, channels).Select(channel =>
        $"{receiver.Settings.GetValueOrDefault("channels")?.Split("; ").ElementAtOrDefault(channel) ?? $"channel {channel + 1}"} = "
        + $"{Element(0, channel) + 1}:{Element(1, channel) - Element(0, channel)}:{Element(Stops.Count - 1, channel) + 1}"));

    /// <summary>
    /// Requires that antennas which are fixed to one carriage can take up the positions: shifted together from stop to stop, or
    /// turned together about the z axis.
    /// </summary>
    /// <exception cref="InputException">An element is further than <paramref name="tolerance"/> from its antenna.</exception>
    public void CheckRigid(double tolerance)
    {
        Point3 Shifted(Point3 antenna, Point3 stop) => antenna + (stop - Stops.Positions[0]);
        Point3 Turned(Point3 antenna, Point3 stop)
        {
            var (sin, cos) = Math.SinCos(Math.Atan2(stop.Y, stop.X) - Math.Atan2(Stops.Positions[0].Y, Stops.Positions[0].X));
            return new((cos * antenna.X) - (sin * antenna.Y), (sin * antenna.X) + (cos * antenna.Y), Shifted(antenna, stop).Z);
        }

        (int Element, double Miss) Worst(Func<Point3, Point3, Point3> carry) => array.Positions
            .Select((at, n) => (n, Miss: at.DistanceTo(carry(array.Positions[Element(0, ChannelOf(n))], Stops.Positions[StopOf(n)]))))
            .MaxBy(element => element.Miss);

        if (new[] { Worst(Shifted), Worst(Turned) }.MinBy(worst => worst.Miss) is var (worst, miss) && miss > tolerance)
        {
            throw new InputException(
                $"The {channels} antennas move together, but element {worst + 1}, on channel {ChannelOf(worst) + 1}, is "
                + $"{Quantity.Format(miss, "m", 3)} from where its antenna is when the first channel's is at element "
                + $"{Element(StopOf(worst), 0) + 1}. Check 'channels', and the order of the positions.");
        }
    }
}
