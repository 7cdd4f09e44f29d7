namespace RealtimeSleep.Recordings;

/// <summary>One signal for <see cref="EdfPlusWriter"/>.</summary>
/// <param name="Channel">Its label, which EDF cuts to 16 ASCII characters, its unit and its type.</param>
/// <param name="RateHz">Its rate.</param>
/// <param name="Minimum">The lowest value to store; a lower one is clipped. The narrower the range, the finer the steps.</param>
/// <param name="Maximum">The highest value to store.</param>
public sealed record EdfPlusSignal(RecordedChannel Channel, double RateHz, double Minimum, double Maximum)
{
    /// <summary>The device or stream that it came from.</summary>
    public string Device { get; init; } = "";
}
