namespace ElaaLab.Estimation.Joint.Fitting;

/// <summary>What a fit leaves of the mean sweeps.</summary>
internal static class Residual
{
    /// <summary>The amplitude at which to take a path away from a block of elements.</summary>
    public delegate ComplexLanes Amplitudes(int path, int block);

    /// <summary>
    /// Takes away the paths with their leakage and fringes, but not their roughness, which may be paths that are yet to be found.
    /// </summary>
    public static Amplitudes Explained(Fit fit)
    {
        Evidence evidence = fit.Evidence;
        return (path, block) => evidence.Pull[path][block].ScaleAdd(fit.Paths[path].ShadowVariance(block), fit.Paths[path].Mean(block));
    }

    /// <summary>Writes a block's residual, using <paramref name="signature"/> as working memory.</summary>
    public static void Of(Fit fit, Amplitudes amplitudes, int block, Span<ComplexLanes> residual, Span<ComplexLanes> signature)
    {
        fit.Data.Sweeps(block).CopyTo(residual);
        for (int l = 0; l < fit.Paths.Length; l++)
        {
            Wave wave = fit.Paths[l].Wave;
            ComplexLanes amplitude = amplitudes(l, block) * fit.Data.Present(block);
            fit.Data.Band.Signature(wave[block].Delay, wave.Spectrum, signature);
            for (int k = 0; k < residual.Length; k++)
            {
                residual[k] -= signature[k] * amplitude;
            }
        }
    }
}
