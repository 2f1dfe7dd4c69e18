namespace ElaaLab.Hdf5.Storage;

/// <summary>Where an array's values are.</summary>
internal interface IStorage
{
    /// <summary>The shape of the blocks that are cheapest to read.</summary>
    long[] Grain { get; }

    /// <summary>Reads a box of values, with the last axis varying fastest. What was never written is the array's fill value.</summary>
    void Read(long[] start, long[] count, Span<byte> values);
}
