namespace ElaaLab.Estimation.Joint.Search;

/// <summary>
/// Finds the elements that receive nothing, as behind a broken port of a switch. A blocker hides some paths, but diffuse multipath comes
/// from all sides, so no shadow falls far below it.
/// </summary>
internal static class DeadElements
{
    /// <summary>An element is dead below so many times the noise, plus this share of the diffuse power for crosstalk.</summary>
    private const double AboveNoise = 2, Crosstalk = 0.03;

    /// <summary>The diffuse power must be so many times the noise.</summary>
    private const double ClearlyDiffuse = 4;

    /// <summary>If more than this share of the elements seem dead, the antennas' beams are the likelier cause.</summary>
    private const double MostDead = 0.25;

    /// <summary>The indices of the dead elements. Diffuse multipath of short decay fades too deeply to tell.</summary>
    public static int[] In(Observation data, DiffuseProfile? diffuse)
    {
        if (diffuse is not { IsShort: false } || diffuse.Power < ClearlyDiffuse * diffuse.Noise)
        {
            return [];
        }

        double least = data.Band.Count * ((AboveNoise * diffuse.Noise) + (Crosstalk * diffuse.Power));
        int[] dead = Array.FindAll(data.Measured, n => data.Energy[n] < least);
        return dead.Length <= MostDead * data.Measured.Length ? dead : [];
    }
}
