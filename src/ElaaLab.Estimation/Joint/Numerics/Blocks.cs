using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ElaaLab.Estimation.Joint.Numerics;

/// <summary>Moves between values by element and values by block of elements. The last block is padded.</summary>
internal static class Blocks
{
    /// <summary>The number of blocks that hold so many elements.</summary>
    public static int For(int elements) => (elements + Lanes.Count - 1) / Lanes.Count;

    public static Lanes[] Filled(int blocks, double value)
    {
        var lanes = new Lanes[blocks];
        lanes.ByElement().Fill(value);
        return lanes;
    }

    public static Lanes[] Of(ReadOnlySpan<double> values)
    {
        var lanes = new Lanes[For(values.Length)];
        values.CopyTo(lanes.ByElement());
        return lanes;
    }

    /// <summary>The same memory, indexed by element.</summary>
    public static Span<double> ByElement(this Lanes[] lanes) => MemoryMarshal.Cast<Lanes, double>(lanes.AsSpan());

    /// <summary>A copy of the values of the first <paramref name="elements"/>.</summary>
    public static Complex[] ByElement(this ComplexLanes[] lanes, int elements)
    {
        var values = new Complex[elements];
        for (int n = 0; n < elements; n++)
        {
            values[n] = lanes.At(n);
        }

        return values;
    }

    public static Complex At(this ComplexLanes[] lanes, int element)
    {
        ReadOnlySpan<double> parts = MemoryMarshal.Cast<ComplexLanes, double>(lanes.AsSpan(element / Lanes.Count, 1));
        return new(parts[element % Lanes.Count], parts[Lanes.Count + (element % Lanes.Count)]);
    }

    public static void Set(this ref ComplexLanes block, int lane, Complex value)
    {
        Span<double> parts = MemoryMarshal.Cast<ComplexLanes, double>(new Span<ComplexLanes>(ref block));
        (parts[lane], parts[Lanes.Count + lane]) = (value.Real, value.Imaginary);
    }

    /// <summary>How alike the values at neighbouring elements are, from -1 to 1.</summary>
    public static double NeighbourCorrelation(this ComplexLanes[] lanes, (int First, int Second)[] edges)
    {
        double alike = 0, total = 1e-300;
        foreach ((int first, int second) in edges)
        {
            (Complex a, Complex b) = (lanes.At(first), lanes.At(second));
            alike += (a.Real * b.Real) + (a.Imaginary * b.Imaginary);
            total += (a.Power() + b.Power()) / 2;
        }

        return alike / total;
    }

    /// <summary>A product without the operator's slow care for infinities.</summary>
    public static Complex Times(this Complex value, double scale) => new(value.Real * scale, value.Imaginary * scale);

    /// <summary>The squared magnitude.</summary>
    public static double Power(this Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    // The library's versions are long; one compiled copy of each keeps the first estimate quick.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Lanes Log(Lanes x) => Vector.Log(x);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Lanes Exp(Lanes x) => Vector.Exp(x);
}
