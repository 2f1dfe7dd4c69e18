using System.Buffers;

namespace ElaaLab.Estimation.Joint.Numerics;

/// <summary>Borrowed working memory, not cleared.</summary>
internal readonly struct Scratch<T>(int length) : IDisposable
{
    private readonly T[] array = ArrayPool<T>.Shared.Rent(length);

    public Span<T> Span => array.AsSpan(0, length);

    public void Dispose() => ArrayPool<T>.Shared.Return(array);
}
