using System.Runtime.InteropServices;

namespace RealtimeSleep.Signals.Heart;

/// <summary>The intervals of the last 5 min, corrected as they come.</summary>
public sealed class HrvWindow
{
    /// <summary>The length to which the window grows.</summary>
    public const double Seconds = 300;

    // After a longer gap, the earlier rate says nothing about what is an outlier.
    private const double ForgetRateSeconds = 60;

    private readonly List<RrInterval> _corrected = [];

    // As measured: a mean of corrected intervals could never follow a real, sudden change of rate.
    private readonly List<RrInterval> _latest = [];

    /// <summary>Adds an interval. One under 0.5 or over 1.5 times the mean of the last 21 is replaced by that mean.</summary>
    /// <returns>The interval as it was kept.</returns>
    /// <exception cref="ArgumentException">It has no finite, positive length, or does not end after the one before.</exception>
    public RrInterval Add(RrInterval interval)
    {
        double previousSeconds = _latest.Count > 0 ? _latest[^1].EndSeconds : double.NegativeInfinity;
        if (!(interval.Ms > 0 && interval.EndSeconds > previousSeconds && double.IsFinite(interval.Ms + interval.EndSeconds)))
            throw new ArgumentException($"{interval} must be over 0 ms and end after {previousSeconds} s.", nameof(interval));

        if (interval.EndSeconds - previousSeconds > ForgetRateSeconds)
            _latest.Clear();
        if (_latest.Count == RrInterval.Neighbourhood)
            _latest.RemoveAt(0);
        _latest.Add(interval);
        _corrected.Add(interval.CorrectedBy(RrSeries.TotalMs(CollectionsMarshal.AsSpan(_latest)) / _latest.Count));
        DropBefore(interval.EndSeconds - Seconds);
        return _corrected[^1];
    }

    /// <summary>Measures the intervals that ended in the 5 min before the given time, and forgets older ones.</summary>
    public HeartRateVariability Measure(double nowSeconds)
    {
        DropBefore(nowSeconds - Seconds);
        return HeartRateVariability.FromIntervals(CollectionsMarshal.AsSpan(_corrected));
    }

    private void DropBefore(double seconds)
    {
        int old = 0;
        while (old < _corrected.Count && _corrected[old].EndSeconds < seconds)
            old++;
        _corrected.RemoveRange(0, old);
    }
}
