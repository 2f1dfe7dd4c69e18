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
    private readonly (Wave Wave, ComplexLanes[] Amplitudes)[] paths;

    public Reconstruction(ChannelData channel, Fit fit)
    {
        (geometry, frequencies) = (channel.Geometry, channel.Frequencies);
        (tones, band, scale) = (fit.Data.Means.Tones, fit.Data.Band, fit.Data.Means.Scale);
        Residual.Amplitudes explained = Residual.Explained(fit);
        paths = new (Wave, ComplexLanes[])[fit.Paths.Length];
        for (int l = 0; l < paths.Length; l++)
        {
            paths[l] = (fit.Paths[l].Wave, new ComplexLanes[fit.Data.BlockCount]);
            for (int block = 0; block < fit.Data.BlockCount; block++)
            {
                paths[l].Amplitudes[block] = explained(l, block);
            }
        }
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
                foreach ((Wave wave, ComplexLanes[] amplitudes) in paths)
                {
                    sum += amplitudes.At(n) * wave.Signature(band, n, k);
                }

                sweep[tones[k]] = sum * scale;
            }
        }

        return channel;
    }
}
