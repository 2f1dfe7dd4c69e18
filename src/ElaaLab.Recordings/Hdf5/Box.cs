namespace ElaaLab.Recordings.Hdf5;

/// <summary>Index arithmetic for arrays whose last axis varies fastest.</summary>
internal static class Box
{
    public static long Volume(long[] shape) => shape.Aggregate(1L, (volume, length) => volume * length);

    /// <summary>How far apart neighbours are along each axis, for values of the given size.</summary>
    public static long[] Strides(long[] shape, long size = 1)
    {
        long[] strides = new long[shape.Length];
        for (int axis = shape.Length - 1; axis >= 0; size *= shape[axis--])
        {
            strides[axis] = size;
        }

        return strides;
    }

    public static long Offset(long[] index, long[] strides)
    {
        long offset = 0;
        for (int axis = 0; axis < index.Length; axis++)
        {
            offset += index[axis] * strides[axis];
        }

        return offset;
    }

    /// <summary>Cuts a box along the lines of a grid of tiles that starts at the array's corner.</summary>
    public static IEnumerable<(long[] Start, long[] Count)> Cut(long[] start, long[] count, long[] tile)
    {
        long[] corner = [.. start];
        for (int axis = count.Contains(0) ? -1 : 0; axis >= 0;)
        {
            long[] part = new long[corner.Length];
            for (int a = 0; a < part.Length; a++)
            {
                part[a] = Math.Min(tile[a] - (corner[a] % tile[a]), start[a] + count[a] - corner[a]);
            }

            yield return ([.. corner], part);
            for (axis = corner.Length - 1; axis >= 0 && (corner[axis] += part[axis]) == start[axis] + count[axis]; axis--)
            {
                corner[axis] = start[axis];
            }
        }
    }

    /// <summary>Cuts a whole array into consecutive pieces of at most <paramref name="most"/> values, or of one whole row.</summary>
    public static IEnumerable<(long[] Start, long[] Count)> Slabs(long[] shape, long most, bool wholeRows = true)
    {
        long[] strides = Strides(shape);
        long[] tile = [.. strides.Select(stride => Math.Max(1, most / Math.Max(1, stride)))];
        if (wholeRows)
        {
            tile[^1] = shape[^1];
        }

        return Cut(new long[shape.Length], shape, tile);
    }
}
