namespace RealtimeSleep.Signals.Heart;

/// <summary>One heartbeat.</summary>
/// <param name="Seconds">Its time since the detector's first sample, finer than one sample.</param>
/// <param name="IsReliable">Whether it is clear enough to be timed for heart rate variability.</param>
public readonly record struct Beat(double Seconds, bool IsReliable);

/// <summary>Finds heartbeats in a stream of samples. The beats do not depend on how the stream is cut into chunks.</summary>
public interface IBeatDetector
{
    /// <summary>The highest sampling rate that a detector takes.</summary>
    const double HighestRateHz = 100_000;

    /// <summary>Reads the next samples, and adds the beats that are now settled. Each comes at most 2 s late.</summary>
    /// <param name="samples">In any unit, offset and polarity. Those that are not finite are bridged.</param>
    /// <param name="beats">Receives the beats, in order.</param>
    void Process(ReadOnlySpan<double> samples, ICollection<Beat> beats);

    /// <summary>Ends the stream and adds its last beats. The next sample starts a new stream, at time 0.</summary>
    void Complete(ICollection<Beat> beats);
}
