using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Lanes = System.Numerics.Vector<double>;

namespace ElaaLab.Estimation.Joint.Kernels;

/// <summary>A complex number for each element of a block, held so that one vector instruction serves them all.</summary>
internal struct ComplexLanes(Lanes real, Lanes imaginary)
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public readonly Lanes Real = real;
    public readonly Lanes Imaginary = imaginary;

    /// <summary>The squared magnitude.</summary>
    public readonly Lanes Power { [MethodImpl(Inline)] get => Dot(this); }

    public readonly ComplexLanes Conjugate { [MethodImpl(Inline)] get => new(Real, -Imaginary); }

    /// <summary>This times j.</summary>
    public readonly ComplexLanes TimesJ { [MethodImpl(Inline)] get => new(-Imaginary, Real); }

    [MethodImpl(Inline)]
    public static implicit operator ComplexLanes(Complex value) => new(new Lanes(value.Real), new Lanes(value.Imaginary));

    [MethodImpl(Inline)]
    public static ComplexLanes operator +(ComplexLanes a, ComplexLanes b) => new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(Inline)]
    public static ComplexLanes operator -(ComplexLanes a, ComplexLanes b) => new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(Inline)]
    public static ComplexLanes operator -(ComplexLanes a) => new(-a.Real, -a.Imaginary);

    [MethodImpl(Inline)]
    public static ComplexLanes operator *(ComplexLanes a, Lanes scale) => new(a.Real * scale, a.Imaginary * scale);

    [MethodImpl(Inline)]
    public static ComplexLanes operator *(ComplexLanes a, ComplexLanes b) => new(
        Vector.MultiplyAddEstimate(a.Real, b.Real, -(a.Imaginary * b.Imaginary)),
        Vector.MultiplyAddEstimate(a.Real, b.Imaginary, a.Imaginary * b.Real));

    /// <summary>exp(j <paramref name="phase"/>).</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static ComplexLanes Cis(Lanes phase)
    {
        (Lanes sin, Lanes cos) = Vector.SinCos(phase);
        return new(cos, sin);
    }

    /// <summary>The conjugate of this, times <paramref name="other"/>.</summary>
    [MethodImpl(Inline)]
    public readonly ComplexLanes InnerProduct(ComplexLanes other) =>
        new(Dot(other), Vector.MultiplyAddEstimate(Real, other.Imaginary, -(Imaginary * other.Real)));

    /// <summary>The real part of <see cref="InnerProduct"/>.</summary>
    [MethodImpl(Inline)]
    public readonly Lanes Dot(ComplexLanes other) => Vector.MultiplyAddEstimate(Real, other.Real, Imaginary * other.Imaginary);

    /// <summary>This times <paramref name="scale"/>, plus <paramref name="addend"/>.</summary>
    [MethodImpl(Inline)]
    public readonly ComplexLanes ScaleAdd(Lanes scale, ComplexLanes addend) =>
        new(Vector.MultiplyAddEstimate(Real, scale, addend.Real), Vector.MultiplyAddEstimate(Imaginary, scale, addend.Imaginary));

    /// <summary>The number at one element of the block.</summary>
    public readonly Complex Get(int lane)
    {
        ReadOnlySpan<double> parts = MemoryMarshal.Cast<ComplexLanes, double>(new ReadOnlySpan<ComplexLanes>(in this));
        return new(parts[lane], parts[Lanes.Count + lane]);
    }

    public void Set(int lane, Complex value)
    {
        Span<double> parts = MemoryMarshal.Cast<ComplexLanes, double>(new Span<ComplexLanes>(ref this));
        (parts[lane], parts[Lanes.Count + lane]) = (value.Real, value.Imaginary);
    }

    /// <summary>The sum over the block.</summary>
    public readonly Complex Sum() => new(Vector.Sum(Real), Vector.Sum(Imaginary));
}
