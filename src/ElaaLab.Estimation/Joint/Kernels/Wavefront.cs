using System.Numerics;
using Lanes = System.Numerics.Vector<double>;

namespace ElaaLab.Estimation.Joint.Kernels;

/// <summary>A source's <see cref="Source.Excess"/>, and one over its <see cref="Source.DistanceRatio"/>, at every element.</summary>
internal readonly record struct Wavefront(RealVector Excess, RealVector Spreading)
{
    public static Wavefront Of(Observation data, Source source)
    {
        var front = new Wavefront(RealVector.Zeros(data.Elements), RealVector.Zeros(data.Elements));
        for (int block = 0; block < data.BlockCount; block++)
        {
            Lanes gap = (data.SquaredOffsets.Blocks[block] * source.Curvature) - (Along(data, block, source.Direction) * 2);
            Lanes ratio = Vector.SquareRoot(Vector.MaxNative(new Lanes(Source.LeastSquaredRatio), Lanes.One + (gap * source.Curvature)));
            front.Excess.Blocks[block] = gap / (Lanes.One + ratio);
            front.Spreading.Blocks[block] = Lanes.One / ratio;
        }

        return front;
    }

    /// <summary>The offsets of a block of elements along an axis.</summary>
    public static Lanes Along(Observation data, int block, Point3 axis) =>
        (data.X.Blocks[block] * axis.X) + (data.Y.Blocks[block] * axis.Y) + (data.Z.Blocks[block] * axis.Z);
}
