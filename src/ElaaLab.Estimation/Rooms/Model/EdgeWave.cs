using System.Numerics;

namespace ElaaLab.Estimation.Rooms.Model;

/// <summary>The wave that goes round one side of a blocker to one element, relative to the unblocked wave.</summary>
/// <param name="Detour">How much longer its way is.</param>
/// <param name="Depth">The Fresnel parameter nu at the carrier: above 0 if this side of the blocker hides the source.</param>
/// <param name="Fock">The Fock parameter xi of a round surface.</param>
/// <param name="Roundness">The strength of a round surface's own wave, or 0 for a knife edge.</param>
/// <param name="Spreading">A factor on the whole, or 0 if the blocker is not between the source and the element.</param>
internal readonly record struct EdgeWave(double Detour, double Depth, double Fock, double Roundness, double Spreading)
{
    /// <summary>The amplitude at the carrier times 1 + <paramref name="detuning"/>, without the phase of the detour.</summary>
    public Complex Amplitude(double detuning)
    {
        Complex edge = Diffraction.KnifeEdge(Depth * Math.Sqrt(1 + detuning));

        // The Fock parameter grows with the cube root of the frequency, and the surface's wave falls with its sixth root.
        return (Roundness == 0 ? edge : edge + Diffraction.Surface(Fock * (1 + (detuning / 3))).Times(Roundness * (1 - (detuning / 6))))
            .Times(Spreading);
    }
}
