using RealtimeSleep.Monitoring.Events;

namespace RealtimeSleep.Monitoring;

/// <summary>Five seconds of EEG at 125 Hz, band-passed to 1–35 Hz.</summary>
/// <param name="Left">The left channel, or the only one.</param>
/// <param name="Right">The right channel, if there is one.</param>
public sealed record EegWindow(WindowChannel Left, WindowChannel? Right)
{
    /// <summary>The sampling rate of every window.</summary>
    public const int RateHz = 125;

    /// <summary>The length of every window.</summary>
    public const int Seconds = 5;

    /// <summary>Why the window is left out, or null if it is clean.</summary>
    public SignalFault? Fault => Left.Fault ?? Right?.Fault;
}

/// <summary>One channel of an <see cref="EegWindow"/>.</summary>
/// <param name="Label">As the source names it.</param>
/// <param name="Microvolts">625 samples, oldest first.</param>
public sealed record WindowChannel(string Label, ReadOnlyMemory<double> Microvolts)
{
    /// <summary>What is wrong with this channel, once its quality has been assessed.</summary>
    public SignalFault? Fault { get; init; }
}
