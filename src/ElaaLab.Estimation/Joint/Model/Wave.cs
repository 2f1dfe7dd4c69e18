using System.Numerics;

namespace ElaaLab.Estimation.Joint.Model;

/// <summary>
/// A spherical wave of unit gain as each element receives it (h), and all that the data says about it. An element sees a
/// wave as one amplitude at one delay, so its whole sweep reduces to two numbers; nothing after this loops over tones.
/// </summary>
internal sealed class Wave
{
    private readonly Arrival[] arrivals;

    public Wave(Problem problem, Source source, Taper taper, Spectrum spectrum)
    {
        (Source, Taper, Spectrum) = (source, taper, spectrum);
        Observation data = problem.Data;
        arrivals = new Arrival[data.BlockCount];
        problem.Workers.For(data.BlockCount, 16.0 * data.Band.Count, (first, end) =>
        {
            using var signature = new Scratch<ComplexLanes>(data.Band.Count);
            for (int block = first; block < end; block++)
            {
                Arrive(data, block);
                Correlate(data, block, signature.Span);
            }
        });
    }

    public Source Source { get; }

    public Taper Taper { get; }

    public Spectrum Spectrum { get; }

    public ref readonly Arrival this[int block] => ref arrivals[block];

    /// <summary>What the wave's signature is at one element and tone.</summary>
    public Complex Signature(Band band, int element, int tone)
    {
        double delay = arrivals[element / Lanes.Count].Delay[element % Lanes.Count];
        return Spectrum[tone] * Complex.FromPolarCoordinates(1, -band.Offsets[tone] * delay);
    }

    private void Arrive(Observation data, int block)
    {
        ref Arrival arrival = ref arrivals[block];
        Lanes bulge = (data.SquaredOffset(block) * Source.Curvature) - (data.Along(block, Source.Direction) * 2);
        Lanes stretch = Vector.SquareRoot(Vector.MaxNative(new Lanes(Source.Nearest), Lanes.One + (bulge * Source.Curvature)));
        arrival.Excess = bulge / (Lanes.One + stretch);
        arrival.Delay = arrival.Excess + new Lanes(Source.Length);
        arrival.Nearness = Lanes.One / stretch;
        Lanes size = arrival.Nearness * Taper[block];
        arrival.Amplitude = ComplexLanes.Cis(arrival.Excess * -data.Band.Carrier) * size;
        arrival.Power = size * size;
    }

    private void Correlate(Observation data, int block, Span<ComplexLanes> signature)
    {
        ref Arrival arrival = ref arrivals[block];
        data.Band.Signature(arrival.Delay, Spectrum, signature);
        ReadOnlySpan<ComplexLanes> sweeps = data.Sweeps(block);
        double[] offsets = data.Band.Offsets;
        ComplexLanes match = default, moment = default;
        for (int k = 0; k < signature.Length; k++)
        {
            ComplexLanes term = signature[k].Against(sweeps[k]);
            match += term;
            moment = term.ScaleAdd(new Lanes(offsets[k]), moment);
        }

        arrival.Match = match;
        arrival.MatchSlope = moment.Turned;
    }

    /// <summary>The wave at one block of elements.</summary>
    public struct Arrival
    {
        /// <summary>The value at the carrier.</summary>
        public ComplexLanes Amplitude;

        /// <summary>The squared magnitude of <see cref="Amplitude"/>.</summary>
        public Lanes Power;

        /// <summary>The way travelled beyond that to the centre.</summary>
        public Lanes Excess;

        public Lanes Delay;

        /// <summary>The range over the element's distance.</summary>
        public Lanes Nearness;

        /// <summary>The sweep's inner product with the wave's signature.</summary>
        public ComplexLanes Match;

        /// <summary>The derivative of <see cref="Match"/> by the delay.</summary>
        public ComplexLanes MatchSlope;
    }
}
