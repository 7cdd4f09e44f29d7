namespace RealtimeSleep.Signals.Heart;

/// <summary>The time between two successive heartbeats.</summary>
/// <param name="EndSeconds">The time of the closing beat.</param>
/// <param name="Ms">Its length.</param>
/// <param name="FollowsGap">Beats are missing between the previous interval and this one.</param>
public readonly record struct RrInterval(double EndSeconds, double Ms, bool FollowsGap = false)
{
    /// <summary>A longer time between beats is a gap, not an interval.</summary>
    public const double LongestMs = 3000;

    /// <summary>It was an outlier, and <see cref="Ms"/> is the mean of its neighbours.</summary>
    public bool IsCorrected { get; init; }

    /// <summary>How many intervals, itself included, an interval is compared with.</summary>
    internal const int Neighbourhood = 21;

    internal RrInterval CorrectedBy(double meanMs) =>
        Ms < 0.5 * meanMs || Ms > 1.5 * meanMs ? this with { Ms = meanMs, IsCorrected = true } : this;
}
