namespace RealtimeSleep.Cli.Inspection;

/// <summary>What <c>inspect</c> shows. The names are those of its JSON.</summary>
/// <param name="Format">Such as <c>EDF+C</c>.</param>
/// <param name="StartTime">Null if the file does not say.</param>
/// <param name="DurationSeconds">Gaps included; null for a file of annotations alone.</param>
/// <param name="Annotations">How many there are.</param>
/// <param name="Streams">The groups of channels that share a rate.</param>
/// <param name="Channels">The channels of all streams, in order.</param>
/// <param name="EegProblem">Null if there is EEG to use; otherwise the cause and the flag that cures it.</param>
/// <param name="HeartProblem">The same for the heart signal.</param>
/// <param name="Notices">What is odd about the file, and what was assumed.</param>
internal sealed record RecordingFacts(
    string Format,
    DateTime? StartTime,
    double? DurationSeconds,
    long Annotations,
    IReadOnlyList<StreamFacts> Streams,
    IReadOnlyList<ChannelFacts> Channels,
    string? EegProblem,
    string? HeartProblem,
    IReadOnlyList<string> Notices);

internal sealed record StreamFacts(string Name, string Type, string? Headset, double RateHz, int ChannelCount, long Samples);

/// <summary>
/// A channel, with its stream's index. Its use is <c>left</c>, <c>right</c>, <c>ecg</c>, <c>ppg</c>, <c>rr</c> or null.
/// </summary>
internal sealed record ChannelFacts(int Stream, string Label, string Unit, string Type, double RateHz, string? Use);
