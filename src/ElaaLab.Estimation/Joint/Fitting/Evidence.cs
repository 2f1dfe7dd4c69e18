using System.Numerics;

namespace ElaaLab.Estimation.Joint.Fitting;

/// <summary>How well a fit explains the data, and what each element says about each path's amplitude.</summary>
internal sealed class Evidence
{
    private readonly Fit fit;

    public Evidence(Fit fit)
    {
        this.fit = fit;
        int paths = fit.Paths.Length, blocks = fit.Data.BlockCount;
        (Pull, Precision, Crowding) = (new ComplexLanes[paths][], new Lanes[paths][], new Lanes[paths][]);
        for (int l = 0; l < paths; l++)
        {
            (Pull[l], Precision[l], Crowding[l]) = (new ComplexLanes[blocks], new Lanes[blocks], new Lanes[blocks]);
        }

        foreach (double[] sums in fit.Problem.Workers.Map(blocks, ElementSystem.Cost(paths, withSlopes: false), Gather))
        {
            Misfit += sums[0];
            LogVolume += sums[1];
        }

        // Huge coinciding paths in noise-free data cancel until only rounding is left, and such a fit must never win.
        if (!(Misfit > -1 && double.IsFinite(Misfit + LogVolume)))
        {
            (Misfit, LogVolume) = (double.PositiveInfinity, 0);
        }
    }

    /// <summary>The squared length of the whitened residual.</summary>
    public double Misfit { get; }

    /// <summary>The sum of <see cref="ElementSystem.LogVolume"/>.</summary>
    public double LogVolume { get; }

    /// <summary>By path and block: the whitened residual's inner product with the path's signature.</summary>
    public ComplexLanes[][] Pull { get; }

    /// <summary>By path and block: the variance that <see cref="Pull"/> has if the fit is right.</summary>
    public Lanes[][] Precision { get; }

    /// <summary>By path and block: the part of <see cref="Precision"/> that is due to all paths' <see cref="Variances.Stake"/>.</summary>
    public Lanes[][] Crowding { get; }

    /// <summary>The posterior mean of a path's amplitude.</summary>
    public ComplexLanes Expected(int path, int block) =>
        Pull[path][block].ScaleAdd(fit.Paths[path].Variance(block), fit.Paths[path].Mean(block));

    /// <summary>A path's amplitude as measured with the other paths removed. It owes nothing to the path's own prior or shadow.</summary>
    public ComplexLanes Measured(int path, int block) => Pull[path][block].ScaleAdd(Spread(path, block), fit.Paths[path].Mean(block));

    /// <summary>The variance of <see cref="Measured"/> about the true amplitude: noise, and the other paths' uncertainty.</summary>
    public Lanes MeasuredVariance(int path, int block) =>
        Vector.Max(Spread(path, block) - fit.Paths[path].Variance(block), Spread(path, block) * 1e-9);

    private Lanes Spread(int path, int block) => Lanes.One / Vector.Max(Precision[path][block], new Lanes(1e-30));

    private double[] Gather(int first, int end)
    {
        var system = new ElementSystem(fit, withSlopes: false);
        var stakes = new Lanes[fit.Paths.Length];
        Lanes misfit = Lanes.Zero, logVolume = Lanes.Zero;
        for (int block = first; block < end; block++)
        {
            system.Load(block);
            misfit += system.Misfit;
            logVolume += system.LogVolume;
            for (int l = 0; l < stakes.Length; l++)
            {
                stakes[l] = new Lanes(Variances.Stake(fit.Paths[l])) + fit.Paths[l].LeakageVariance(block);
            }

            for (int l = 0; l < stakes.Length; l++)
            {
                Lanes crowding = Lanes.Zero;
                for (int m = 0; m < stakes.Length; m++)
                {
                    crowding += system[l, m].Power * stakes[m];
                }

                Pull[l][block] = system.Pull[l];
                Precision[l][block] = system[l, l].Real;
                Crowding[l][block] = crowding;
            }
        }

        return [Vector.Sum(misfit), Vector.Sum(logVolume)];
    }
}
