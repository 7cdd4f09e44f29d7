namespace RealtimeSleep.Mqtt;

/// <summary>
/// A moment of wall-clock time whose age is never underestimated, so that nothing runs for longer than it should.
/// </summary>
internal readonly struct Instant(TimeProvider clock)
{
    private readonly long _timestamp = clock.GetTimestamp();
    private readonly DateTimeOffset _utc = clock.GetUtcNow();

    /// <summary>
    /// The larger of two clocks: the steady one stands still while a laptop is suspended, and the date can step back.
    /// </summary>
    public TimeSpan Age => TimeSpan.FromTicks(Math.Max(clock.GetElapsedTime(_timestamp).Ticks, (clock.GetUtcNow() - _utc).Ticks));
}
