namespace RealtimeSleep.Lsl;

/// <summary>The samples of one read, sample by sample with all channels of each. The next read reuses the buffers.</summary>
public readonly struct SampleBlock
{
    /// <summary>One per sample, in seconds on the sender's clock.</summary>
    public ReadOnlyMemory<double> Timestamps { get; internal init; }

    /// <summary>The values of a numeric stream; empty for text.</summary>
    public ReadOnlyMemory<double> Values { get; internal init; }

    /// <summary>For <see cref="ChannelFormat.Whole64"/> only: the same values, which a double cannot hold exactly.</summary>
    public ReadOnlyMemory<long> WholeValues { get; internal init; }

    /// <summary>The values of a text stream; empty for numbers.</summary>
    public ReadOnlyMemory<string> Texts { get; internal init; }

    /// <summary>The number of samples.</summary>
    public int Count => Timestamps.Length;
}
