namespace ElaaLab.Hdf5.Structures;

/// <summary>
/// A part of an array: runs of indices along each axis, in every combination. Without the gaps between the runs its values form an
/// array of their own, the packed array.
/// </summary>
internal sealed class Selection
{
    public const int MaxRuns = 1 << 22;

    private const int None = 0, Hyperslab = 2, All = 3;

    /// <summary>For each axis, where each run starts in the array, and where in the packed array, followed by its end there.</summary>
    private readonly long[][] starts, packedStarts;

    private Selection(IEnumerable<(long Start, long Length)[]> axes)
    {
        var runs = axes.ToArray();
        starts = [.. runs.Select(axis => axis.Select(run => run.Start).ToArray())];
        packedStarts = [.. runs.Select(axis =>
        {
            long sum = 0;
            return axis.Select(run => sum += run.Length).Prepend(0).ToArray();
        })];
        Shape = [.. packedStarts.Select(axis => axis[^1])];
    }

    /// <summary>The shape of the packed array.</summary>
    public long[] Shape { get; }

    public double Count => new Dataspace(Shape, Shape).Count;

    public int Runs => starts.Sum(axis => axis.Length);

    public static Selection Whole(long[] shape) => new(shape.Select(length => length > 0 ? [(0, length)] : Array.Empty<(long, long)>()));

    /// <summary>Parses a selection of a virtual dataset. Null stands for a whole array, whose shape is not stored.</summary>
    public static Selection? Read(ByteReader block, Hdf5Array owner)
    {
        int kind = block.Int(4), version = block.Int(4);
        if (kind is All or None)
        {
            block.Skip(8);
            return kind == All ? null : Whole([0]);
        }

        if (kind != Hyperslab || version is < 1 or > 3)
        {
            throw block.File.Unsupported($"{owner.Path} is a virtual dataset with a selection of kind {kind} and version {version}");
        }

        bool regular = version > 1 && (block.Byte() & 1) != 0;
        int width = version switch { 1 => 4, 2 => 8, _ => block.Byte() };
        int rank = block.Skip(version switch { 1 => 8, 2 => 4, _ => 0 }).Int(4);
        if (rank is < 1 or > Dataspace.MaxRank || width is not (2 or 4 or 8))
        {
            throw block.File.Damaged($"a selection of {owner.Path} is invalid");
        }

        int Next() => block.OrUndefined(width) switch
        {
            ByteReader.Undefined => throw block.File.Unsupported($"{owner.Path} is a virtual dataset that grows with its sources"),
            >= 0 and < int.MaxValue and var number => (int)number,
            _ => throw block.File.Damaged($"a selection of {owner.Path} is invalid"),
        };
        int[] Numbers(int count) => [.. Enumerable.Range(0, count).Select(_ => Next())];
        Selection? selection = regular
            ? FromPatterns([.. Enumerable.Range(0, rank).Select(_ => Numbers(4))])
            : FromBlocks(rank, [.. Enumerable.Range(0, Math.Min(Next(), block.Remaining)).Select(_ => Numbers(2 * rank))]);
        return selection ?? throw block.File.Unsupported($"{owner.Path} is a virtual dataset with an irregular or very fine selection");
    }

    public bool LiesIn(long[] shape) => Count == 0 || (shape.Length == Shape.Length
        && shape.Index().All(axis => Before(axis.Index, axis.Item) == Shape[axis.Index]));

    /// <summary>The box of the packed array that lies in a box of the array, or null if none does.</summary>
    public (long[] Start, long[] Count)? Within(long[] start, long[] count)
    {
        for (int axis = 0; axis < start.Length; axis++)
        {
            if (Before(axis, start[axis]) == Before(axis, start[axis] + count[axis]))
            {
                return null;
            }
        }

        long[] first = [.. start.Select((at, axis) => Before(axis, at))];
        return (first, [.. start.Select((at, axis) => Before(axis, at + count[axis]) - first[axis])]);
    }

    /// <summary>Cuts a box of the packed array into boxes that have no gap in the array, and gives the place of each in both.</summary>
    public IEnumerable<(long[] InArray, long[] InBox, long[] Count)> Pieces(long[] start, long[] count)
    {
        long[] corner = [.. start];
        for (int axis = 0; axis >= 0;)
        {
            long[] inArray = new long[corner.Length], part = new long[corner.Length];
            for (int a = 0; a < part.Length; a++)
            {
                int run = LastAtOrBefore(packedStarts[a], corner[a]);
                inArray[a] = starts[a][run] + corner[a] - packedStarts[a][run];
                part[a] = Math.Min(packedStarts[a][run + 1], start[a] + count[a]) - corner[a];
            }

            yield return (inArray, Boxes.Minus(corner, start), part);
            for (axis = corner.Length - 1; axis >= 0 && (corner[axis] += part[axis]) == start[axis] + count[axis]; axis--)
            {
                corner[axis] = start[axis];
            }
        }
    }

    /// <summary>Each axis has a start, a stride, a number of runs and their length.</summary>
    private static Selection? FromPatterns(int[][] axes) =>
        axes.Sum(axis => axis[1] == axis[3] ? 1L : axis[2]) > MaxRuns || axes.Any(axis => axis[2] > 1 && axis[1] < axis[3])
            ? null
            : new(axes.Select(axis => axis[1] == axis[3]
                ? [(axis[0], (long)axis[2] * axis[3])]
                : Enumerable.Range(0, axis[2]).Select(run => (axis[0] + ((long)run * axis[1]), (long)axis[3])).ToArray()));

    /// <summary>Each block has its first index along each axis, and then its last.</summary>
    private static Selection? FromBlocks(int rank, int[][] blocks)
    {
        (long Start, long Length)[][] axes =
        [
            .. from axis in Enumerable.Range(0, rank)
               select blocks.Select(ends => ((long)ends[axis], ends[rank + axis] + 1L - ends[axis])).Distinct().Order().ToArray(),
        ];
        bool apart = axes.All(runs => runs.All(run => run.Length > 0)
            && runs.Zip(runs.Skip(1)).All(pair => pair.First.Start + pair.First.Length <= pair.Second.Start));
        return apart && axes.Aggregate(1.0, (product, runs) => product * runs.Length) == blocks.Length ? new(axes) : null;
    }

    private static int LastAtOrBefore(long[] sorted, long value) => Array.BinarySearch(sorted, value) is var at && at < 0 ? ~at - 1 : at;

    /// <summary>How many of the selected indices along an axis are less than <paramref name="index"/>.</summary>
    private long Before(int axis, long index) => LastAtOrBefore(starts[axis], index) is >= 0 and var run
        ? packedStarts[axis][run] + Math.Min(index - starts[axis][run], packedStarts[axis][run + 1] - packedStarts[axis][run])
        : 0;
}
