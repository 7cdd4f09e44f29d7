namespace RealtimeSleep.Recordings;

/// <summary>Channels that share a rate. Whatever the file leaves out is empty.</summary>
/// <param name="Name">The stream's name; for a headset's text file, the headset.</param>
/// <param name="Type">Its content type, such as <c>EEG</c>.</param>
/// <param name="SourceId">The device's identifier.</param>
/// <param name="RateHz">Its nominal rate; 0 if irregular.</param>
/// <param name="Channels">Its channels, in order.</param>
public sealed record RecordedStream(
    string Name, string Type, string SourceId, double RateHz, IReadOnlyList<RecordedChannel> Channels)
{
    /// <summary>Whether its samples are text, which comes as annotations and never as blocks.</summary>
    public bool IsText { get; init; }
}

/// <summary>One channel. Whatever the file leaves out is empty.</summary>
/// <param name="Label">Such as <c>EEG F3-A2</c>.</param>
/// <param name="Unit">The unit of its values, as written, such as <c>uV</c>.</param>
/// <param name="Type">Such as <c>EEG</c>, <c>ECG</c>, <c>Counter</c>, <c>Accelerometer</c> or <c>Markers</c>.</param>
public sealed record RecordedChannel(string Label, string Unit = "", string Type = "");

/// <summary>Consecutive samples of one stream. Both buffers may be reused for the next block.</summary>
/// <param name="StreamIndex">Its place in <see cref="Recording.Streams"/>.</param>
/// <param name="Timestamps">One per sample, in seconds on a clock that the file's streams share; they may jitter or jump.</param>
/// <param name="Values">Sample by sample, all channels of each, in the channel's unit; NaN where one is missing.</param>
public readonly record struct RecordedBlock(int StreamIndex, ReadOnlyMemory<double> Timestamps, ReadOnlyMemory<double> Values);

/// <summary>An event or a scored period.</summary>
/// <param name="OnsetSeconds">On the clock of <see cref="RecordedBlock.Timestamps"/>.</param>
/// <param name="DurationSeconds">0 for an instant.</param>
/// <param name="Text">As written.</param>
public sealed record Annotation(double OnsetSeconds, double DurationSeconds, string Text)
{
    /// <summary>The text stream that it is a sample of, if any.</summary>
    public int? StreamIndex { get; init; }
}
