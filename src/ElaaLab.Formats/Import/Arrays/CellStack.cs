namespace ElaaLab.Formats.Import.Arrays;

/// <summary>
/// Makes plain arrays of a MATLAB cell array or struct array, so that H{k} or meas(k).S21 is read as H(k, :) would be. Cells that
/// differ in shape are listed one by one, as /H/1, /H/2 and so on.
/// </summary>
internal static class CellStack
{
    /// <summary>Each cell holds no array if it is empty, one with the path itself, or those of a struct, with paths below it.</summary>
    public static IEnumerable<SourceArray> Of(string path, long[] shape, IReadOnlyList<IReadOnlyList<SourceArray>> cells)
    {
        var fields =
            cells.SelectMany((cell, index) => cell.Where(array => array.Read is not null).Select(array => (Index: index, Array: array)))
            .GroupBy(item => item.Array.Path);
        foreach (var field in fields)
        {
            SourceArray[] arrays = [.. field.Select(item => item.Array)];
            if (cells.Count == 1 || (FrequencyArrays.IsNamedSo(arrays[0]) && AreEqual(arrays)))
            {
                yield return arrays[0];
            }
            else if (arrays.All(array => array.Squeezed.SequenceEqual(arrays[0].Squeezed)))
            {
                yield return Stack(field.DistinctBy(item => item.Index).ToDictionary(item => (long)item.Index, item => item.Array), shape);
            }
            else
            {
                foreach (var (index, array) in field)
                {
                    yield return array with { Path = $"{path}/{index + 1}{array.Path[path.Length..]}" };
                }
            }
        }
    }

    private static bool AreEqual(SourceArray[] arrays) =>
        arrays.All(array => array is { IsReal: true, Count: <= FrequencyGrid.MaxPoints }) && arrays[0].ReadList("") is var first
            && arrays.All(array => array.ReadList("").SequenceEqual(first));

    /// <summary>MATLAB lists the axes of the cells first, so they are the last that are stored. Axes of length one are dropped.</summary>
    private static SourceArray Stack(Dictionary<long, SourceArray> cells, long[] shape)
    {
        SourceArray example = cells.Values.FirstOrDefault(array => array.IsComplex) ?? cells.Values.First();
        long[] inner = example.Squeezed, outer = [.. shape.Where(length => length != 1)];
        return new(example.Path, [.. inner, .. outer], example.Type)
        {
            IsComplex = example.IsComplex,
            CellAxes = outer.Length + example.CellAxes,
            Grain = () => [.. inner, .. outer.Select(_ => 1L)],
            Read = (start, count, values) =>
            {
                int taken = (int)Boxes.Volume(count[inner.Length..]);
                var part = new Complex[values.Length / taken];
                for (int n = 0; n < taken; n++)
                {
                    long index = 0, stride = 1, rest = n;
                    for (int axis = count.Length - 1; axis >= inner.Length; axis--)
                    {
                        index += (start[axis] + (rest % count[axis])) * stride;
                        (rest, stride) = (rest / count[axis], stride * outer[axis - inner.Length]);
                    }

                    ReadCell(cells.GetValueOrDefault(index), start, count, part);
                    for (int i = 0; i < part.Length; i++)
                    {
                        values[(i * taken) + n] = part[i];
                    }
                }
            },
        };
    }

    /// <summary>An empty cell was not measured.</summary>
    private static void ReadCell(SourceArray? cell, long[] start, long[] count, Span<Complex> values)
    {
        long[] WithOnes(long[] box, long fill) =>
            [.. cell.Shape.Select((length, axis) => length == 1 ? fill : box[cell.Shape[..axis].Count(n => n != 1)])];
        values.Fill(Complex.NaN);
        cell?.Read!(WithOnes(start, 0), WithOnes(count, 1), values);
    }
}
