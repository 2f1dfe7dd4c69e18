using System.Numerics;
using Lanes = System.Numerics.Vector<double>;

namespace ElaaLab.Estimation.Joint.Kernels;

/// <summary>A complex number for each element of the array, stored as <see cref="RealVector"/> is.</summary>
internal readonly struct ComplexVector(ComplexLanes[] blocks)
{
    public ComplexLanes[] Blocks => blocks;

    public Complex this[int element]
    {
        get => blocks[element / Lanes.Count].Get(element % Lanes.Count);
        set => blocks[element / Lanes.Count].Set(element % Lanes.Count, value);
    }

    public static ComplexVector operator +(ComplexVector a, ComplexVector b)
    {
        var result = new ComplexLanes[a.Blocks.Length];
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = a.Blocks[i] + b.Blocks[i];
        }

        return new(result);
    }

    public static ComplexVector operator -(ComplexVector a, ComplexVector b)
    {
        var result = new ComplexLanes[a.Blocks.Length];
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = a.Blocks[i] - b.Blocks[i];
        }

        return new(result);
    }

    public static ComplexVector operator *(ComplexVector a, ComplexVector b)
    {
        var result = new ComplexLanes[a.Blocks.Length];
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = a.Blocks[i] * b.Blocks[i];
        }

        return new(result);
    }

    public static ComplexVector operator *(ComplexVector a, RealVector b)
    {
        var result = new ComplexLanes[a.Blocks.Length];
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = a.Blocks[i] * b.Blocks[i];
        }

        return new(result);
    }

    public static ComplexVector operator *(ComplexVector a, Complex b)
    {
        ComplexLanes factor = b;
        var result = new ComplexLanes[a.Blocks.Length];
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = a.Blocks[i] * factor;
        }

        return new(result);
    }

    public static ComplexVector Zeros(int elements) => new(new ComplexLanes[RealVector.BlocksFor(elements)]);

    public static ComplexVector Filled(int elements, Complex value)
    {
        ComplexVector filled = Zeros(elements);
        Array.Fill(filled.Blocks, value);
        return filled;
    }

    public static ComplexVector Of(RealVector real, RealVector imaginary)
    {
        var result = new ComplexLanes[real.Blocks.Length];
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = new(real.Blocks[i], imaginary.Blocks[i]);
        }

        return new(result);
    }

    /// <summary>exp(j <paramref name="phase"/>).</summary>
    public static ComplexVector Cis(RealVector phase)
    {
        var result = new ComplexLanes[phase.Blocks.Length];
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = ComplexLanes.Cis(phase.Blocks[i]);
        }

        return new(result);
    }

    /// <summary>conj(this) other, element by element.</summary>
    public ComplexVector ConjugateTimes(ComplexVector other)
    {
        var result = new ComplexLanes[blocks.Length];
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = blocks[i].InnerProduct(other.Blocks[i]);
        }

        return new(result);
    }

    /// <summary>This times <paramref name="scale"/>, plus <paramref name="addend"/>.</summary>
    public ComplexVector ScaleAdd(RealVector scale, ComplexVector addend)
    {
        var result = new ComplexLanes[blocks.Length];
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = blocks[i].ScaleAdd(scale.Blocks[i], addend.Blocks[i]);
        }

        return new(result);
    }

    /// <summary>The squared magnitudes.</summary>
    public RealVector Power()
    {
        var result = new Lanes[blocks.Length];
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = blocks[i].Power;
        }

        return new(result);
    }

    public RealVector Real() => new(Array.ConvertAll(blocks, block => block.Real));

    public RealVector Imaginary() => new(Array.ConvertAll(blocks, block => block.Imaginary));

    /// <summary>The sum of the values times their weights.</summary>
    public Complex Dot(RealVector weights)
    {
        ComplexLanes sum = default;
        for (int i = 0; i < blocks.Length; i++)
        {
            sum += blocks[i] * weights.Blocks[i];
        }

        return sum.Sum();
    }

    /// <summary>The sum of the products, with neither conjugated.</summary>
    public Complex Dot(ComplexVector other)
    {
        ComplexLanes sum = default;
        for (int i = 0; i < blocks.Length; i++)
        {
            sum += blocks[i] * other.Blocks[i];
        }

        return sum.Sum();
    }

    public Complex[] ToArray(int elements)
    {
        var values = new Complex[elements];
        for (int n = 0; n < elements; n++)
        {
            values[n] = this[n];
        }

        return values;
    }
}
