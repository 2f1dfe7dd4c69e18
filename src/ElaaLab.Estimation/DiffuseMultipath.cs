namespace ElaaLab.Estimation;

/// <summary>What a room returns besides its distinct paths: echoes too many and too weak to tell apart.</summary>
/// <param name="Power">Their power in one sample.</param>
/// <param name="Decay">The delay in seconds over which their power falls by a factor e, or null if the band is too narrow to tell.</param>
public sealed record DiffuseMultipath(double Power, double? Decay);
