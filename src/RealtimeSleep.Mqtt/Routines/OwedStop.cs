using RealtimeSleep.Mqtt.Routines.Profiles;

namespace RealtimeSleep.Mqtt.Routines;

/// <summary>A stop that its device has not confirmed. The broker's acknowledgement does not show that the device was listening.</summary>
internal sealed class OwedStop(string name, DeviceStop stop, TimeProvider clock)
{
    // The gaps double from 5 s: over 43 min for a device that would report, and 75 s for one that cannot.
    private const int RepeatsAwaitingReport = 9;
    private const int BlindRepeats = 4;
    private static readonly TimeSpan FirstGap = TimeSpan.FromSeconds(5);

    private Instant _lastSent;

    public string Name => name;

    public DeviceStop Stop => stop;

    /// <summary>How often the broker has taken it since either side last reconnected.</summary>
    public int TimesSent { get; private set; }

    public bool CanBeConfirmed => stop.StateTopics.Count > 0;

    public TimeSpan? UntilDue =>
        TimesSent == 0 ? TimeSpan.Zero
        : TimesSent > (stop.Retain ? 0 : CanBeConfirmed ? RepeatsAwaitingReport : BlindRepeats) ? null
        : (FirstGap * (1 << (TimesSent - 1))) - _lastSent.Age;

    public void MarkSent() => (TimesSent, _lastSent) = (TimesSent + 1, new Instant(clock));

    public void SendAgain() => TimesSent = 0;
}
