using RealtimeSleep.Mqtt.Routines.Profiles;

namespace RealtimeSleep.Mqtt.Routines;

/// <summary>
/// A stop that its device has not confirmed. The broker's acknowledgement does not show that the device was listening.
/// </summary>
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

    /// <summary>Whether an earlier run left it.</summary>
    public bool IsInherited { get; init; }

    /// <summary>
    /// Whether the next run should send it again. Without a report, that could achieve no more than this run did; and
    /// after a second run's repeats the device is taken to be gone, or it would be told to stop every evening for ever.
    /// </summary>
    public bool OutlivesRun => TimesSent == 0 || (CanBeConfirmed && !(IsInherited && UntilDue is null));

    public TimeSpan? UntilDue =>
        TimesSent == 0 ? TimeSpan.Zero
        : TimesSent > (stop.Retain ? 0 : CanBeConfirmed ? RepeatsAwaitingReport : BlindRepeats) ? null
        : (FirstGap * (1 << (TimesSent - 1))) - _lastSent.Age;

    public void MarkSent() => (TimesSent, _lastSent) = (TimesSent + 1, new Instant(clock));

    public void SendAgain() => TimesSent = 0;
}
