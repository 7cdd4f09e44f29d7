namespace RealtimeSleep.Signals.Heart;

/// <summary>The newest values of an endless series, contiguous in memory. Before the first, the series is zero.</summary>
internal sealed class SlidingSeries(int kept)
{
    private readonly double[] _values = new double[4 * kept];
    private long _firstIndex = -kept;

    /// <summary>How many values were ever added.</summary>
    public long Count { get; private set; }

    public double this[long index] => _values[index - _firstIndex];

    public ReadOnlySpan<double> Slice(long start, int length) => _values.AsSpan((int)(start - _firstIndex), length);

    /// <summary>The values from <paramref name="start"/> up to <paramref name="end"/>, as far as they exist.</summary>
    public ReadOnlySpan<double> Between(long start, long end)
    {
        start = Math.Clamp(start, 0, Count);
        return Slice(start, (int)(Math.Clamp(end, start, Count) - start));
    }

    /// <summary>Adds values, no more than are kept, for the caller to fill in.</summary>
    public Span<double> Append(int count)
    {
        int used = (int)(Count - _firstIndex);
        if (used + count > _values.Length)
        {
            Array.Copy(_values, used - kept, _values, 0, kept);
            _firstIndex = Count - kept;
            used = kept;
        }

        Count += count;
        return _values.AsSpan(used, count);
    }

    public void Clear()
    {
        Array.Clear(_values, 0, kept);
        (_firstIndex, Count) = (-kept, 0);
    }
}
