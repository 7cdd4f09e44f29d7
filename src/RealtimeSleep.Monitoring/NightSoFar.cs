using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Monitoring.Staging;
using RealtimeSleep.Recordings;

namespace RealtimeSleep.Monitoring;

/// <summary>What a restarted monitor needs to go on with the same night.</summary>
/// <param name="Seconds">The signal time at which to go on, the outage included.</param>
/// <param name="Epochs">Every epoch that ended by then; those of the outage are unusable and unknown.</param>
/// <param name="HasSlept">Sleep onset has passed, so the evening is over and no device may start.</param>
/// <param name="Alerts">The alerts so far, raised and cleared.</param>
internal sealed record NightSoFar(
    int Seconds, IReadOnlyList<(StagingEpoch Epoch, SleepStage Stage)> Epochs, bool HasSlept, IReadOnlyList<AlertEvent> Alerts)
{
    public static NightSoFar Nothing { get; } = new(0, [], false, []);

    /// <summary>The evening's forecast, which stays frozen once the person has slept.</summary>
    public RiskEvent? Forecast { get; init; }
}
