using System.Numerics;

namespace ElaaLab.Estimation.Rooms.Reporting;

/// <summary>A room's response, made on demand from its few parameters, so that an estimate stays small.</summary>
internal sealed class RoomReconstruction(ChannelData channel, RoomFit[] fits)
{
    private readonly ArrayGeometry geometry = channel.Geometry;
    private readonly IReadOnlyList<double> frequencies = channel.Frequencies;
    private readonly (Band Band, int[] Tones, double Scale) means = (fits[0].Data.Band, fits[0].Data.Means.Tones, fits[0].Data.Means.Scale);
    private readonly Spectrum response = fits[0].Problem.Response;
    private readonly Ray[] rays = [.. fits.SelectMany(fit => fit.Fields).SelectMany(field => field.Rays)];
    private readonly int count = fits.Length;

    /// <summary>The mean of the fits as one snapshot, with NaN at the tones that no element measured.</summary>
    public ChannelData Make()
    {
        SweepMatrix negated = Ray.Subtract(new(geometry.Count, means.Band), rays, means.Band, new(1, CancellationToken.None));
        var result = new ChannelData(geometry, frequencies, snapshots: 1);
        for (int n = 0; n < geometry.Count; n++)
        {
            Span<Complex> sweep = result.Sweep(0, n);
            for (int k = 0; k < means.Tones.Length; k++)
            {
                sweep[means.Tones[k]] = negated[n, k] * response[k] * (-means.Scale / count);
            }
        }

        return result;
    }
}
