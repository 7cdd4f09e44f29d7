using RealtimeSleep.Monitoring.Events;

namespace RealtimeSleep.Monitoring.Alerts;

/// <summary>The alert policy.</summary>
public static class AlertOperator
{
    /// <summary>
    /// Adds an <see cref="AlertEvent"/> whenever an alert is raised or cleared. Every raise is cleared by the last moment.
    /// </summary>
    /// <param name="moments">Moments with assessed windows and risk events.</param>
    /// <param name="options">Thresholds and times.</param>
    /// <param name="control">The person's pause and stop.</param>
    public static IObservable<Moment> DecideAlerts(
        this IObservable<Moment> moments, AlertOptions? options = null, AlertControl? control = null) =>
        moments.DecideAlerts(options ?? new AlertOptions(), control ?? new AlertControl(), NightSoFar.Nothing);

    internal static IObservable<Moment> DecideAlerts(
        this IObservable<Moment> moments, AlertOptions options, AlertControl control, NightSoFar soFar) =>
        moments.Through(() => new AlertPolicy(options, control, soFar));
}
