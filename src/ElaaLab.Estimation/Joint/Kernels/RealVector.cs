using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Lanes = System.Numerics.Vector<double>;

namespace ElaaLab.Estimation.Joint.Kernels;

/// <summary>
/// A real number for each element of the array, with arithmetic that acts on all of them. It is stored in blocks, so that one
/// vector instruction serves several elements. The last block is padded with elements that count as not measured.
/// </summary>
internal readonly struct RealVector(Lanes[] blocks)
{
    private interface IOperation
    {
        static abstract Lanes Of(Lanes a, Lanes b);
    }

    public Lanes[] Blocks => blocks;

    /// <summary>The same memory by element, padding included.</summary>
    public Span<double> Values => MemoryMarshal.Cast<Lanes, double>(blocks.AsSpan());

    public ref double this[int element] => ref Values[element];

    public static RealVector operator +(RealVector a, RealVector b) => Map<Add>(a, b);

    public static RealVector operator +(RealVector a, double b) => Map<Add>(a, b);

    public static RealVector operator -(RealVector a, RealVector b) => Map<Subtract>(a, b);

    public static RealVector operator -(double a, RealVector b) => Map<SubtractFrom>(b, a);

    public static RealVector operator *(RealVector a, RealVector b) => Map<Multiply>(a, b);

    public static RealVector operator *(RealVector a, double b) => Map<Multiply>(a, b);

    public static RealVector operator /(RealVector a, RealVector b) => Map<Divide>(a, b);

    public static RealVector operator /(double a, RealVector b) => Map<DivideInto>(b, a);

    /// <summary>The number of blocks that hold so many elements.</summary>
    public static int BlocksFor(int elements) => (elements + Lanes.Count - 1) / Lanes.Count;

    public static RealVector Zeros(int elements) => new(new Lanes[BlocksFor(elements)]);

    public static RealVector Filled(int elements, double value)
    {
        RealVector filled = Zeros(elements);
        filled.Values.Fill(value);
        return filled;
    }

    public static RealVector Of(ReadOnlySpan<double> values, double padding = 0)
    {
        RealVector vector = Filled(values.Length, padding);
        values.CopyTo(vector.Values);
        return vector;
    }

    // The library's versions are long; one compiled copy of each keeps the first estimate quick.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Lanes Log(Lanes x) => Vector.Log(x);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Lanes Exp(Lanes x) => Vector.Exp(x);

    public RealVector Max(RealVector other) => Map<Larger>(this, other);

    public RealVector Max(double least) => Map<Larger>(this, least);

    public RealVector Min(double most) => Map<Smaller>(this, most);

    /// <summary>1 where the value is at least <paramref name="threshold"/>, else 0.</summary>
    public RealVector AtLeast(double threshold) => Map<NotBelow>(this, threshold);

    public RealVector Sqrt() => new(Array.ConvertAll(blocks, Vector.SquareRoot));

    public RealVector Log() => new(Array.ConvertAll(blocks, Log));

    public RealVector Exp() => new(Array.ConvertAll(blocks, Exp));

    public double Sum()
    {
        Lanes sum = Lanes.Zero;
        foreach (Lanes block in blocks)
        {
            sum += block;
        }

        return Vector.Sum(sum);
    }

    /// <summary>The sum of the products.</summary>
    public double Dot(RealVector other)
    {
        Lanes sum = Lanes.Zero;
        for (int i = 0; i < blocks.Length; i++)
        {
            sum += blocks[i] * other.Blocks[i];
        }

        return Vector.Sum(sum);
    }

    public ComplexVector ToComplex() => new(Array.ConvertAll(blocks, block => new ComplexLanes(block, Lanes.Zero)));

    public double[] ToArray(int elements) => Values[..elements].ToArray();

    private static RealVector Map<T>(RealVector a, RealVector b)
        where T : struct, IOperation
    {
        var result = new Lanes[a.Blocks.Length];
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = T.Of(a.Blocks[i], b.Blocks[i]);
        }

        return new(result);
    }

    private static RealVector Map<T>(RealVector a, double b)
        where T : struct, IOperation
    {
        (Lanes[] result, Lanes scalar) = (new Lanes[a.Blocks.Length], new Lanes(b));
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = T.Of(a.Blocks[i], scalar);
        }

        return new(result);
    }

    private readonly struct Add : IOperation
    {
        public static Lanes Of(Lanes a, Lanes b) => a + b;
    }

    private readonly struct Subtract : IOperation
    {
        public static Lanes Of(Lanes a, Lanes b) => a - b;
    }

    private readonly struct SubtractFrom : IOperation
    {
        public static Lanes Of(Lanes a, Lanes b) => b - a;
    }

    private readonly struct Multiply : IOperation
    {
        public static Lanes Of(Lanes a, Lanes b) => a * b;
    }

    private readonly struct Divide : IOperation
    {
        public static Lanes Of(Lanes a, Lanes b) => a / b;
    }

    private readonly struct DivideInto : IOperation
    {
        public static Lanes Of(Lanes a, Lanes b) => b / a;
    }

    private readonly struct Larger : IOperation
    {
        public static Lanes Of(Lanes a, Lanes b) => Vector.Max(a, b);
    }

    private readonly struct Smaller : IOperation
    {
        public static Lanes Of(Lanes a, Lanes b) => Vector.Min(a, b);
    }

    private readonly struct NotBelow : IOperation
    {
        public static Lanes Of(Lanes a, Lanes b) => Vector.ConditionalSelect(Vector.GreaterThanOrEqual(a, b), Lanes.One, Lanes.Zero);
    }
}
