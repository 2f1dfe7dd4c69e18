using System.Numerics;
using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<double>;

namespace ElaaLab.Estimation.Rooms.Kernels;

/// <summary>
/// Re(J^H C^-1 J) for columns J that are sums of rays, without a sum over tones. Each ray is whitened at its own delay. A path's edge
/// waves are then projected onto the basis at its direct delay, so that two paths overlap as two single rays do. What the projection
/// leaves counts within the path only, which keeps the matrix positive.
/// </summary>
internal sealed class GramMatrix
{
    /// <summary>Paths that are over so many delay resolutions apart at every element are taken to be orthogonal.</summary>
    private const double Orthogonal = 6;

    private readonly Band band;
    private readonly NoiseModel noise;
    private readonly Ray[][][] paths;
    private readonly int[] firsts;
    private readonly Lanes[][] sums;

    /// <param name="data">The array and the band.</param>
    /// <param name="noise">The covariance C.</param>
    /// <param name="paths">For each path, its columns; for each column, its rays. A path's first column is its own field.</param>
    /// <param name="withField">Whether <see cref="WithField"/> is wanted.</param>
    public GramMatrix(Observation data, NoiseModel noise, Ray[][][] paths, bool withField)
    {
        (band, this.noise, this.paths, firsts) = (data.Band, noise, paths, new int[paths.Length + 1]);
        for (int l = 0; l < paths.Length; l++)
        {
            firsts[l + 1] = firsts[l] + paths[l].Length;
        }

        int columns = firsts[^1];
        sums = [.. Enumerable.Range(1, columns).Select(length => new Lanes[length])];
        WithField = withField ? [.. Enumerable.Range(0, columns).Select(_ => ComplexVector.Zeros(data.Elements))] : [];
        (Term[] projected, Term[] own, Term[] moved) = (new Term[columns], new Term[columns], new Term[columns]);
        for (int block = 0; block < data.BlockCount; block++)
        {
            for (int l = 0; l < paths.Length; l++)
            {
                AddOwn(block, l, projected.AsSpan(Columns(l)), own.AsSpan(Columns(l)), moved.AsSpan(Columns(l)));
                for (int m = 0; m < l; m++)
                {
                    Lanes lag = paths[l][0][0].Delay.Blocks[block] - paths[m][0][0].Delay.Blocks[block];
                    if (band.Apart(lag[0], 0) < Orthogonal * band.Resolution)
                    {
                        Project(lag, projected.AsSpan(Columns(m)), moved.AsSpan(Columns(m)));
                        Add(block, l, projected.AsSpan(Columns(l)), m, moved.AsSpan(Columns(m)), 1);
                    }
                }
            }
        }
    }

    /// <summary>At each element, m^H C^-1 J for each column: its inner product with the field of all paths.</summary>
    public ComplexVector[] WithField { get; }

    /// <summary>An entry, with the columns of all paths counted in a row.</summary>
    public double this[int row, int column] => Vector.Sum(sums[Math.Max(row, column)][Math.Min(row, column)]);

    private Range Columns(int path) => firsts[path]..firsts[path + 1];

    private void AddOwn(int block, int path, Span<Term> projected, Span<Term> own, Span<Term> moved)
    {
        Ray[] field = paths[path][0];
        Whiten(block, path, 0, projected);
        for (int ray = 1; ray < field.Length; ray++)
        {
            Whiten(block, path, ray, own);
            Project(field[0].Delay.Blocks[block] - field[ray].Delay.Blocks[block], own, moved);
            Add(block, path, own, path, own, 1);
            Add(block, path, moved, path, moved, -1);
            for (int p = 0; p < moved.Length; p++)
            {
                projected[p] = new(projected[p].Level + moved[p].Level, projected[p].Tilt + moved[p].Tilt);
            }
        }

        Add(block, path, projected, path, projected, 1);
    }

    private void Whiten(int block, int path, int ray, Span<Term> terms)
    {
        (ComplexLanes ofLevel, ComplexLanes cross, ComplexLanes ofTilt) = Whitening(paths[path][0][ray].Delay.Blocks[block]);
        for (int p = 0; p < terms.Length; p++)
        {
            (ComplexLanes level, ComplexLanes tilt) = (paths[path][p][ray].Level.Blocks[block], paths[path][p][ray].Tilt.Blocks[block]);
            terms[p] = new((ofLevel * level) + (cross * tilt), ofTilt * tilt);
        }
    }

    /// <summary>The whitening at a block's delays. As a rule they are within half a resolution, and share that of their mean.</summary>
    private (ComplexLanes Level, ComplexLanes Cross, ComplexLanes Tilt) Whitening(Lanes delay)
    {
        double mean = Vector.Sum(delay) / Lanes.Count;
        NoiseModel.Whitening at = noise.At(mean);
        (ComplexLanes level, ComplexLanes cross, ComplexLanes tilt) = (at.Level, at.Cross, at.Tilt);
        bool differ = Vector.GreaterThanAny(Vector.Abs(delay - new Lanes(mean)), new Lanes(band.Resolution / 4));
        for (int lane = 0; differ && lane < Lanes.Count; lane++)
        {
            at = noise.At(delay[lane]);
            level.Set(lane, at.Level);
            cross.Set(lane, at.Cross);
            tilt.Set(lane, at.Tilt);
        }

        return (level, cross, tilt);
    }

    /// <summary>Projects terms onto the basis at a delay that is <paramref name="lag"/> later than their own.</summary>
    private void Project(Lanes lag, ReadOnlySpan<Term> terms, Span<Term> result)
    {
        (ComplexLanes value, ComplexLanes slope, ComplexLanes second) = band.OverlapOf(Spectrum.Flat, Spectrum.Flat).WithSlopes(lag);
        double scale = 1.0 / band.Count;
        ComplexLanes ofOne = value * new Lanes(scale), ofX = slope.TimesJ * new Lanes(-scale / band.Spread);
        ComplexLanes ofSquare = second * new Lanes(-scale / (band.Spread * band.Spread));
        for (int p = 0; p < terms.Length; p++)
        {
            result[p] = new((ofOne * terms[p].Level) + (ofX * terms[p].Tilt), (ofX * terms[p].Level) + (ofSquare * terms[p].Tilt));
        }
    }

    /// <summary>Adds the products of one path's terms with those of itself or an earlier path, at the same delay.</summary>
    private void Add(int block, int path, ReadOnlySpan<Term> rows, int other, ReadOnlySpan<Term> columns, double sign)
    {
        var weight = new Lanes(sign);
        for (int p = 0; p < rows.Length; p++)
        {
            Span<Lanes> sum = sums[firsts[path] + p].AsSpan(firsts[other], path == other ? p + 1 : columns.Length);
            (ComplexLanes level, ComplexLanes tilt) = (rows[p].Level * weight, rows[p].Tilt * weight);
            for (int q = 0; q < sum.Length; q++)
            {
                sum[q] += level.Dot(columns[q].Level) + tilt.Dot(columns[q].Tilt);
            }
        }

        for (int q = 0; q < columns.Length && WithField.Length > 0; q++)
        {
            WithField[firsts[other] + q].Blocks[block] += rows[0].InnerProduct(columns[q]) * weight;
        }

        for (int p = 0; p < rows.Length && WithField.Length > 0 && path != other; p++)
        {
            WithField[firsts[path] + p].Blocks[block] += columns[0].InnerProduct(rows[p]);
        }
    }

    /// <summary>A whitened ray at a block of elements.</summary>
    private readonly struct Term(ComplexLanes level, ComplexLanes tilt)
    {
        public readonly ComplexLanes Level = level, Tilt = tilt;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ComplexLanes InnerProduct(in Term other) => Level.InnerProduct(other.Level) + Tilt.InnerProduct(other.Tilt);
    }
}
