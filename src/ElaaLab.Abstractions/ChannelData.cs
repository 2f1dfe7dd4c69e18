using System.Numerics;

namespace ElaaLab;

/// <summary>
/// A channel in memory, indexed [snapshot, element, frequency]. A delay is exp(-j 2 pi f d / c), and NaN marks what was not measured.
/// </summary>
public sealed class ChannelData
{
    /// <summary>The most samples that a channel in memory may have: 4 GB of them.</summary>
    public const int MaxSamples = 1 << 28;

    /// <summary>Positions within this share of the spacing are the same, and so are frequencies within this share.</summary>
    private const double SamePosition = 0.1, SameFrequency = 1e-7;

    private readonly Complex[] samples;

    /// <summary>A channel with nothing measured yet.</summary>
    /// <exception cref="InputException">The frequencies do not rise, or the channel is too large.</exception>
    public ChannelData(ArrayGeometry geometry, IReadOnlyList<double> frequencies, int snapshots)
    {
        FrequencyGrid.Check(frequencies);
        double size = (double)snapshots * geometry.Count * frequencies.Count;
        if (size is < 1 or > MaxSamples)
        {
            throw new InputException(
                $"A channel of {snapshots} snapshots, {geometry.Count} elements and {frequencies.Count} frequencies is outside the limit "
                + $"of 1 to {MaxSamples} samples in memory.");
        }

        Geometry = geometry;
        Frequencies = [.. frequencies];
        Snapshots = snapshots;
        samples = new Complex[(int)size];
        Array.Fill(samples, Complex.NaN);
    }

    /// <summary>A copy of <paramref name="samples"/>, indexed [snapshot, element, frequency].</summary>
    /// <exception cref="InputException">The shapes do not agree, or the frequencies do not rise.</exception>
    public ChannelData(ArrayGeometry geometry, IReadOnlyList<double> frequencies, Complex[,,] samples)
        : this(geometry, frequencies, samples.GetLength(0))
    {
        if (samples.GetLength(1) != geometry.Count || samples.GetLength(2) != frequencies.Count)
        {
            throw new InputException(
                $"The samples have {samples.GetLength(1)} elements and {samples.GetLength(2)} frequencies, "
                + $"but {geometry.Count} positions and {frequencies.Count} frequencies were given.");
        }

        int next = 0;
        foreach (Complex sample in samples)
        {
            this.samples[next++] = sample;
        }
    }

    /// <summary>Where the elements are.</summary>
    public ArrayGeometry Geometry { get; }

    /// <summary>The frequencies in Hz: rising, but not always evenly spaced.</summary>
    public IReadOnlyList<double> Frequencies { get; }

    /// <summary>How often each element was measured.</summary>
    public int Snapshots { get; }

    /// <summary>Whether cable and instrument delays have been removed, so that a delay is a distance through the air.</summary>
    public bool AbsoluteDelays { get; init; }

    /// <summary>All samples, with frequency varying fastest and snapshot slowest.</summary>
    public Span<Complex> Samples => samples;

    /// <summary>Checks that another channel has the same elements and frequencies, so that the two can be compared.</summary>
    /// <param name="other">The other channel.</param>
    /// <param name="both">What the message calls the two, such as "The recording and its reference".</param>
    /// <exception cref="InputException">They differ.</exception>
    public void CheckComparable(ChannelData other, string both)
    {
        double near = SamePosition * Geometry.Neighbours.Spacing;
        bool positions = Geometry.Count == other.Geometry.Count
            && Geometry.Positions.Zip(other.Geometry.Positions).All(p => p.First.DistanceTo(p.Second) <= near);
        bool frequencies = Frequencies.Count == other.Frequencies.Count
            && Frequencies.Zip(other.Frequencies).All(f => Math.Abs(f.First - f.Second) <= SameFrequency * f.First);
        if (!positions || !frequencies)
        {
            throw new InputException($"{both} have different {(positions ? "frequencies" : "elements")}. Measure both with one campaign.");
        }
    }

    /// <summary>One sweep, to read or to fill. Both indices count from 0.</summary>
    public Span<Complex> Sweep(int snapshot, int element)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)element, (uint)Geometry.Count, nameof(element));
        return samples.AsSpan(((snapshot * Geometry.Count) + element) * Frequencies.Count, Frequencies.Count);
    }
}
