using System.Numerics;

namespace ElaaLab.Estimation.Joint.Reporting;

/// <summary>The fitted paths' response, made on demand. It keeps only a few numbers for each element, so an estimate stays small.</summary>
internal sealed class Reconstruction
{
    private readonly ArrayGeometry geometry;
    private readonly IReadOnlyList<double> frequencies;
    private readonly int[] tones;
    private readonly Band band;
    private readonly double scale;
    private readonly Component[] paths;

    public Reconstruction(ChannelData channel, Fit fit)
    {
        (geometry, frequencies) = (channel.Geometry, channel.Frequencies);
        (tones, band, scale) = (fit.Data.Means.Tones, fit.Data.Band, fit.Data.Means.Scale);
        paths = [.. fit.Explained(), .. fit.Data.Removed];
    }

    /// <summary>One snapshot, with NaN at the tones that no element measured.</summary>
    public ChannelData Make()
    {
        var channel = new ChannelData(geometry, frequencies, snapshots: 1);
        for (int n = 0; n < geometry.Count; n++)
        {
            Span<Complex> sweep = channel.Sweep(0, n);
            for (int k = 0; k < tones.Length; k++)
            {
                Complex sum = Complex.Zero;
                foreach ((Wave wave, ComplexVector amplitudes) in paths)
                {
                    sum += amplitudes[n] * wave.Signature(band, n, k);
                }

                sweep[tones[k]] = sum * scale;
            }
        }

        return channel;
    }
}
