using System.Buffers;

namespace RealtimeSleep.Signals;

/// <summary>Working memory borrowed for one call. Its first contents are arbitrary.</summary>
internal readonly ref struct Scratch<T>(int length)
{
    private readonly T[] _array = ArrayPool<T>.Shared.Rent(length);

    public Span<T> Span => _array.AsSpan(0, length);

    public void Dispose() => ArrayPool<T>.Shared.Return(_array);
}
