namespace ElaaLab.Formats.Matlab;

/// <summary>The types of the elements that a MAT-file of level 5 is made of, numbered as in the file.</summary>
internal enum MatType
{
    Int8 = 1, UInt8 = 2, Int16 = 3, UInt16 = 4, Int32 = 5, UInt32 = 6, Single = 7, Double = 9, Int64 = 12, UInt64 = 13,
    Matrix = 14, Compressed = 15, Utf8 = 16, Utf16 = 17,
}

/// <summary>The classes of MATLAB's arrays, numbered as in the file. Those from Double to UInt64 hold numbers.</summary>
internal enum MatClass
{
    Cell = 1, Struct, Object, Char, Sparse, Double, Single, Int8, UInt8, Int16, UInt16, Int32, UInt32, Int64, UInt64,
}

/// <summary>Constants of the format that MATLAB saves by default and that Octave and SciPy read.</summary>
internal static class MatFormat
{
    public const int HeaderBytes = 128, ComplexFlag = 0x800;

    /// <summary>
    /// Endings of the text variables that give another variable's unit and the names of its axes, as the format has no attributes.
    /// </summary>
    public const string UnitsSuffix = "_units", AxesSuffix = "_axes";

    /// <summary>Elements start at multiples of eight bytes.</summary>
    public static long Padded(long bytes) => (bytes + 7) & ~7;
}
