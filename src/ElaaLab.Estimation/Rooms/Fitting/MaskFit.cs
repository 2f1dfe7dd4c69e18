namespace ElaaLab.Estimation.Rooms.Fitting;

/// <summary>The paper's b-step for the shadows that no blocker explains: each path's Ising mask, if one stands out.</summary>
internal static class MaskFit
{
    public static RoomFit Update(RoomFit fit)
    {
        foreach (int l in fit.Room.Indices)
        {
            RoomPath path = fit.Paths[l];
            Shadow mask = Infer(fit, l);
            if (!mask.Matches(path.Mask))
            {
                fit = fit.With(fit.Room.With(l, path with { Mask = mask }));
            }
        }

        return fit;
    }

    /// <summary>The room with no masks.</summary>
    public static Room Cleared(RoomProblem problem, Room room) => room with
    {
        Paths = Array.ConvertAll(room.Paths, path => path with { Mask = problem.Paths.Scattered.Clear }),
    };

    private static Shadow Infer(RoomFit fit, int path)
    {
        ShadowPrior prior = fit.Problem.Paths.Scattered;
        RealVector evidence = MeasuredAmplitude.Of(fit, path).Evidence * fit.Fields[path].Blocked.Lit * (1 / fit.Problem.Dispersion);
        if (-evidence.Min(0).Sum() < Problem.DetectionMargin)
        {
            return prior.Clear;
        }

        var mask = Shadow.Inferred(prior, evidence);
        bool standsOut = -evidence.Dot(mask.Blocked) > RoomProblem.MaskCost(mask) && mask.Visible.Dot(fit.Data.Present) > 0;
        return standsOut ? mask : prior.Clear;
    }
}
