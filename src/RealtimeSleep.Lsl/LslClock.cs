namespace RealtimeSleep.Lsl;

/// <summary>The steady clock on which samples are stamped.</summary>
public static class LslClock
{
    /// <summary>Seconds since an arbitrary zero. For <see cref="TimeProvider.System"/> this is liblsl's local clock.</summary>
    public static double Seconds(TimeProvider clock) => clock.GetTimestamp() / (double)clock.TimestampFrequency;
}
