using System.Numerics;

namespace ElaaLab.Estimation.Joint;

/// <summary>A tiny channel whose estimate runs through the usual steps.</summary>
internal static class WarmUp
{
    public static ChannelData Channel()
    {
        var channel = new ChannelData(ArrayGeometry.Line(48, 0.005), FrequencyGrid.Even(29e9, 31e9, 16), snapshots: 2);
        Point3 user = Point3.FromPolar(0.8, 0.3), scatterer = Point3.FromPolar(1.3, -0.6);
        var random = new Random(1);
        for (int i = 0; i < channel.Samples.Length; i++)
        {
            (int sweep, int tone) = Math.DivRem(i, channel.Frequencies.Count);
            ArrayElement element = channel.Geometry[sweep % channel.Geometry.Count];
            double wavenumber = Physics.Wavenumber(channel.Frequencies[tone]);
            channel.Samples[i] = new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5)
                + Complex.FromPolarCoordinates(element.Index < 8 ? 0 : 1, -wavenumber * user.DistanceTo(element.Position))
                + Complex.FromPolarCoordinates(0.5, -wavenumber * (user.DistanceTo(scatterer) + scatterer.DistanceTo(element.Position)));
        }

        return channel;
    }
}
