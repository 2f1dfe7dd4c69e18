namespace ElaaLab.Estimation.Rooms.Search;

/// <summary>
/// Frees paths from local minima. A shadow in the middle of the array leaves two lit ends, and a wavefront that slips by a turn between
/// them fits almost as well as the true one.
/// </summary>
internal static class Relocation
{
    /// <summary>The scan covers so many turns of phase across the array, in tilt and in bow, with so many steps to a turn.</summary>
    private const int Turns = 4, StepsPerTurn = 5, Steps = Turns * StepsPerTurn;

    /// <summary>A peak between the steps may show only this share of its power.</summary>
    private const double GridLoss = 0.85;

    /// <summary>The fit with each doubtful path moved to a better peak, where there is one.</summary>
    public static RoomFit Improve(RoomFit fit)
    {
        foreach (int l in fit.Room.Indices)
        {
            bool isDoubtful = fit.Problem.IsMasked(fit.Paths[l]) || LocalNoise.Clutter(fit, l) > fit.Problem.Dispersion;
            if (isDoubtful && Rivals(fit, l, GridLoss).FirstOrDefault() is { } rival)
            {
                fit = RoomRefiner.TryInstead(fit, l, rival);
            }
        }

        return fit;
    }

    /// <summary>
    /// The other peaks of a path's matched filter over nearby directions and curvatures, highest first, down to a share of its own.
    /// The blockers' shadows stay where they are. A mask may have formed to suit a wrong peak, so with one, no shadow is assumed.
    /// </summary>
    public static IEnumerable<RoomPath> Rivals(RoomFit fit, int index, double share)
    {
        (Observation data, RoomPath path) = (fit.Data, fit.Paths[index]);
        var measured = MeasuredAmplitude.Of(fit, index);
        ComplexVector shadow = fit.Problem.IsMasked(path) ? data.Present.ToComplex() : measured.Expected;
        ComplexVector matched = shadow.ConjugateTimes(measured.Value) * measured.Weight;

        var (tilt, bow) = (Scan(data, path.Source, Unknowns.FirstAngle), Scan(data, path.Source, Unknowns.Curvature));
        double[][] power = [.. bow.Turns.Select(turn => matched * turn)
            .Select(bowed => Array.ConvertAll(tilt.Turns, turn => bowed.Dot(turn).Power()))];
        IEnumerable<int> Around(int i) => Enumerable.Range(Math.Max(0, i - 1), i is 0 or 2 * Steps ? 2 : 3);
        return from i in Enumerable.Range(0, power.Length)
               from j in Enumerable.Range(0, power.Length)
               where (i != Steps || j != Steps) && power[i][j] > share * power[Steps][Steps]
                   && Around(i).All(a => Around(j).All(b => power[a][b] <= power[i][j]))
               orderby power[i][j] descending
               let bent = Unknowns.Moved(data, path.Source, Unknowns.Curvature, (i - Steps) * bow.Step)
               select path with { Source = Unknowns.Moved(data, bent, Unknowns.FirstAngle, (j - Steps) * tilt.Step), CurvatureByTies = 0 };
    }

    /// <summary>One parameter's step, and the turn of phase that each number of steps gives the elements.</summary>
    private static (double Step, ComplexVector[] Turns) Scan(Observation data, Source source, int parameter)
    {
        const double Difference = 1e-7;
        RealVector moved = Wavefront.Of(data, Unknowns.Moved(data, source, parameter, Difference)).Excess;
        RealVector phase = (moved - Wavefront.Of(data, source).Excess) * (data.Band.Carrier / Difference);
        double span = data.Measured.Max(n => phase[n]) - data.Measured.Min(n => phase[n]), step =
            2 * Math.PI / StepsPerTurn / (span + 1e-9);
        return (step, [.. Enumerable.Range(-Steps, (2 * Steps) + 1).Select(i => ComplexVector.Cis(phase * (i * step)))]);
    }
}
