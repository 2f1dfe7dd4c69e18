namespace ElaaLab.Methods.Paper;

/// <summary>
/// The LMMSE alpha-step of Algorithm 1 for fixed gains and steering vectors, and the evidence that it hands to the b-step.
/// </summary>
internal sealed class AmplitudeStep
{
    private const double LeastVariance = 1e-8;

    private readonly Observation data;
    private readonly IsingPrior prior;
    private readonly double noise;
    private readonly int count;

    /// <summary>The inner products over tones of the paths with each other, indexed [element, path, path], over the noise.</summary>
    private readonly Complex[,,] overlap;

    /// <summary>The same of the paths with the data, indexed [element, path, snapshot].</summary>
    private readonly Complex[,,] match;

    /// <summary>After <see cref="Condition"/>: minus the covariance of one element's amplitudes.</summary>
    private readonly HermitianMatrix system;

    public AmplitudeStep(Observation data, FittedPath[] paths, IsingPrior prior, double noise)
    {
        (this.data, this.prior, this.noise, count) = (data, prior, noise, paths.Length);
        overlap = new Complex[data.Elements, count, count];
        match = new Complex[data.Elements, count, data.Snapshots];
        system = new(count);
        for (int n = 0; n < data.Elements; n++)
        {
            for (int l = 0; l < count; l++)
            {
                Complex gain = Complex.Conjugate(paths[l].Wave.Gain) / noise;
                for (int m = 0; m < count; m++)
                {
                    overlap[n, l, m] = gain * paths[m].Wave.Gain * Vectors.Inner(paths[l].ResponseAt(n), paths[m].ResponseAt(n));
                }

                for (int t = 0; t < data.Snapshots; t++)
                {
                    match[n, l, t] = gain * Vectors.Inner(paths[l].ResponseAt(n), data.Sweep(t, n));
                }
            }
        }
    }

    public static double Variance(IsingPrior prior, bool visible) =>
        Math.Max(visible ? prior.VisibleVariance : prior.BlockedVariance, LeastVariance);

    /// <summary>The paths with their LMMSE amplitudes, and the noise power that is left, counting what the amplitudes absorbed.</summary>
    public (FittedPath[] Paths, double Noise) Solve(FittedPath[] paths)
    {
        FittedPath[] solved = [.. paths.Select(path => path with { Amplitude = new Complex[path.Amplitude.Length] })];
        double absorbed = 0;
        for (int n = 0; n < data.Elements; n++)
        {
            Condition(paths, n);
            for (int l = 0; l < count; l++)
            {
                absorbed += data.SweepsAt(n) * (1 + (system[l, l].Real / Variance(prior, paths[l].Visible[n])));
                for (int t = 0; t < data.Snapshots; t++)
                {
                    Complex shift = data.IsMeasured(t, n) ? Shift(paths, n, l, t) : 0;
                    solved[l].Amplitude[(t * data.Elements) + n] = (paths[l].Visible[n] ? 1 : 0) + shift;
                }
            }
        }

        return (solved, (data.Less(solved).Energy + (absorbed * noise)) / data.Count);
    }

    /// <summary>
    /// Minus the paper's r1 for one path: each element's log-likelihood of being visible over being blocked. It uses the amplitude
    /// with the pull of the path's own b taken out, widens both variances by that amplitude's error, and keeps their logarithms.
    /// </summary>
    public double[] EvidenceOfVisibility(FittedPath[] paths, int path)
    {
        var evidence = new double[data.Elements];
        for (int n = 0; n < data.Elements; n++)
        {
            Condition(paths, n);
            bool visible = paths[path].Visible[n];
            double own = Variance(prior, visible), error = 1 / Math.Max((-1 / system[path, path].Real) - (1 / own), 1e-12);
            double ifVisible = Variance(prior, true) + error, ifBlocked = Variance(prior, false) + error;
            for (int t = 0; t < data.Snapshots; t++)
            {
                if (data.IsMeasured(t, n))
                {
                    Complex amplitude = (visible ? 1 : 0) + (Shift(paths, n, path, t) * ((own + error) / own));
                    evidence[n] -= (Vectors.Power(amplitude - 1) / ifVisible) - (Vectors.Power(amplitude) / ifBlocked)
                        + Math.Log(ifVisible / ifBlocked);
                }
            }
        }

        return evidence;
    }

    private void Condition(FittedPath[] paths, int element)
    {
        for (int l = 0; l < count; l++)
        {
            for (int m = l; m < count; m++)
            {
                system[l, m] = overlap[element, l, m];
            }
        }

        for (int l = 0; l < count; l++)
        {
            system.Sweep(l, ridge: 1 / Variance(prior, paths[l].Visible[element]));
        }
    }

    /// <summary>How far the data move one amplitude from its b.</summary>
    private Complex Shift(FittedPath[] paths, int element, int path, int snapshot)
    {
        Complex shift = 0;
        for (int l = 0; l < count; l++)
        {
            Complex innovation = match[element, l, snapshot];
            for (int m = 0; m < count; m++)
            {
                innovation -= paths[m].Visible[element] ? overlap[element, l, m] : 0;
            }

            shift -= system[path, l] * innovation;
        }

        return shift;
    }
}
