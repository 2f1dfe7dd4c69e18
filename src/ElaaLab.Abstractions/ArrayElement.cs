namespace ElaaLab;

/// <summary>One element of a real or virtual array.</summary>
/// <param name="Index">Its place in files and arrays, from 0.</param>
/// <param name="Position">Where it is.</param>
public readonly record struct ArrayElement(int Index, Point3 Position)
{
    /// <summary>Its number as people count, from 1.</summary>
    public int Number => Index + 1;
}
