namespace RealtimeSleep.Monitoring.Alerts;

/// <summary>When alerts are raised and cleared. Times are seconds of signal.</summary>
public sealed record AlertOptions
{
    /// <summary>The probability of a low night above which an alert is due. 1 turns this cause off.</summary>
    public double RiskThreshold { get; init; } = 0.6;

    /// <summary>The probability of arousal above which an alert is due. 1 turns this cause off.</summary>
    public double ArousalThreshold { get; init; } = 0.7;

    /// <summary>How long a score must stay over its threshold. Only clean seconds count.</summary>
    public double HoldSeconds { get; init; } = 60;

    /// <summary>How far below their thresholds both scores must fall for the alert to clear.</summary>
    public double Hysteresis { get; init; } = 0.1;

    /// <summary>How long they must stay there.</summary>
    public double CalmSeconds { get; init; } = 15;

    /// <summary>How long a poor signal may last before it counts as lost.</summary>
    public double PoorSignalSeconds { get; init; } = 30;

    /// <summary>The longest that an alert lasts.</summary>
    public double MaxSeconds { get; init; } = 1200;

    /// <summary>The quiet time after an alert clears.</summary>
    public double CoolDownSeconds { get; init; } = 600;

    /// <summary>Whether waking after sleep onset may raise an alert.</summary>
    public bool AfterSleepOnset { get; init; }
}
