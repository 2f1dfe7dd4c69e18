namespace ElaaLab;

/// <summary>Finds the points near a point. Each range of the indices has its median along its widest axis in the middle.</summary>
internal sealed class KdTree
{
    private static readonly Point3[] Axes = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];

    private readonly Point3[] points, splitAxes;
    private readonly int[] indices;

    public KdTree(Point3[] points)
    {
        (this.points, splitAxes, indices) = (points, new Point3[points.Length], [.. Enumerable.Range(0, points.Length)]);
        Split(0, points.Length);
    }

    /// <summary>The distance from one of the points to the nearest other.</summary>
    public double NearestDistance(int point)
    {
        double nearest = double.PositiveInfinity;
        Visit(point, 0, indices.Length, ref nearest, null);
        return nearest;
    }

    /// <summary>The other points that are no farther than <paramref name="radius"/> from one of them.</summary>
    public List<int> Within(int point, double radius)
    {
        List<int> found = [];
        Visit(point, 0, indices.Length, ref radius, found);
        return found;
    }

    private void Split(int first, int end)
    {
        if (end - first > 1)
        {
            (Point3 axis, double[] keys) = Axes
                .Select(axis => (Axis: axis, Keys: Array.ConvertAll(indices[first..end], n => points[n].Dot(axis))))
                .MaxBy(along => along.Keys.Max() - along.Keys.Min());
            keys.AsSpan().Sort(indices.AsSpan(first..end));
            splitAxes[(first + end) / 2] = axis;
            Split(first, (first + end) / 2);
            Split(((first + end) / 2) + 1, end);
        }
    }

    /// <summary>Lists the points within the radius, or without a list shrinks the radius to the nearest.</summary>
    private void Visit(int point, int first, int end, ref double radius, List<int>? found)
    {
        if (first >= end)
        {
            return;
        }

        int middle = (first + end) / 2;
        Point3 offset = points[point] - points[indices[middle]];
        if (indices[middle] != point && offset.Length <= radius)
        {
            found?.Add(indices[middle]);
            radius = found is null ? offset.Length : radius;
        }

        double beyond = offset.Dot(splitAxes[middle]);
        Visit(point, beyond < 0 ? first : middle + 1, beyond < 0 ? middle : end, ref radius, found);
        if (Math.Abs(beyond) <= radius)
        {
            Visit(point, beyond < 0 ? middle + 1 : first, beyond < 0 ? end : middle, ref radius, found);
        }
    }
}
