namespace RealtimeSleep.Recordings.Conversion;

/// <summary>
/// Gives stamped samples their places on EDF's even grid. Samples follow one another whatever their jitter; only a gap moves
/// them on, and a clock that has drifted far slips them one at a time.
/// </summary>
internal sealed class SampleGrid(double rateHz, double zeroSeconds, Cadence cadence)
{
    private const double ToleratedDriftSeconds = 0.5;
    private const double ClockStepSeconds = 2;
    private const int SamplesBetweenSlips = 20;

    private readonly double _gapSeconds = Math.Max(1.75 / rateHz, cadence.IsEven ? 0 : cadence.GapSeconds);
    private readonly double _driftSeconds = Math.Max(ToleratedDriftSeconds, Math.Max(2 / rateHz, 2 * cadence.BurstSeconds));
    private double _zero = zeroSeconds;
    private double _previous = double.NaN;
    private int _sinceSlip;

    /// <summary>The places filled so far.</summary>
    public long Length { get; private set; }

    public long Slips { get; private set; }

    /// <summary>How many places stay empty before this sample; -1 if it has no place.</summary>
    public long Place(double stamp)
    {
        double step = stamp - _previous;
        _previous = stamp;
        if (step < -ClockStepSeconds)
            _zero = stamp - (Length / rateHz);
        double lateSeconds = stamp - _zero - (Length / rateHz);
        long empty = 0;
        if (double.IsNaN(step) || step > _gapSeconds)
        {
            empty = (long)Math.Clamp(Math.Round(lateSeconds * rateHz), 0, 1e15);
        }
        else if (++_sinceSlip >= SamplesBetweenSlips && Math.Abs(lateSeconds) > _driftSeconds)
        {
            (empty, _sinceSlip) = (Math.Sign(lateSeconds), 0);
            Slips++;
        }
        Length = Math.Min(Length + empty + 1, long.MaxValue / 2);
        return empty;
    }
}
