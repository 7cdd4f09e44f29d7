namespace RealtimeSleep.Lsl.Feed;

/// <summary>The arrays behind an inlet's blocks. They grow to the largest read and are then reused.</summary>
internal sealed class SampleBuffers(StreamInfo info)
{
    public double[] Timestamps { get; private set; } = [];

    public double[] Values { get; private set; } = [];

    public long[] WholeValues { get; private set; } = [];

    public string[] Texts { get; private set; } = [];

    /// <summary>Makes room for this many samples; what was there may be lost.</summary>
    public void Reserve(int samples)
    {
        if (samples <= Timestamps.Length)
            return;
        samples = Math.Max(samples, 2 * Timestamps.Length);
        int values = samples * info.ChannelCount;
        Timestamps = new double[samples];
        Values = new double[info.Format == ChannelFormat.Text ? 0 : values];
        WholeValues = new long[info.Format == ChannelFormat.Whole64 ? values : 0];
        Texts = new string[info.Format == ChannelFormat.Text ? values : 0];
    }

    public SampleBlock Block(int samples) => new()
    {
        Timestamps = Timestamps.AsMemory(0, samples),
        Values = First(Values, samples),
        WholeValues = First(WholeValues, samples),
        Texts = First(Texts, samples),
    };

    private ReadOnlyMemory<T> First<T>(T[] array, int samples) =>
        array.AsMemory(0, Math.Min(array.Length, samples * info.ChannelCount));
}
