using System.Buffers;

namespace RealtimeSleep.Signals.Heart;

/// <summary>Builds, corrects and resamples series of beat-to-beat intervals.</summary>
public static class RrSeries
{
    /// <summary>The rate of a resampled series.</summary>
    public const double RateHz = 4;

    /// <summary>The intervals between beats, not yet corrected. Over <see cref="RrInterval.LongestMs"/> is a gap.</summary>
    /// <exception cref="ArgumentException">The times do not increase.</exception>
    public static RrInterval[] FromBeats(ReadOnlySpan<double> beatSeconds)
    {
        var intervals = new List<RrInterval>(beatSeconds.Length);
        bool followsGap = false;
        for (int i = 1; i < beatSeconds.Length; i++)
        {
            double ms = 1000 * (beatSeconds[i] - beatSeconds[i - 1]);
            if (!(ms > 0))
                throw new ArgumentException($"Times must increase, but that of beat {i} does not.", nameof(beatSeconds));
            if (ms <= RrInterval.LongestMs)
                intervals.Add(new RrInterval(beatSeconds[i], ms, followsGap));
            followsGap = ms > RrInterval.LongestMs;
        }

        return [.. intervals];
    }

    /// <summary>Replaces each interval under 0.5 or over 1.5 times the mean of the 21 around it by that mean.</summary>
    public static RrInterval[] Correct(ReadOnlySpan<RrInterval> intervals)
    {
        const int Side = RrInterval.Neighbourhood / 2;
        var corrected = new RrInterval[intervals.Length];
        for (int i = 0; i < corrected.Length; i++)
        {
            ReadOnlySpan<RrInterval> around = intervals[Math.Max(0, i - Side)..Math.Min(intervals.Length, i + Side + 1)];
            corrected[i] = intervals[i].CorrectedBy(TotalMs(around) / around.Length);
        }

        return corrected;
    }

    /// <summary>
    /// The intervals in ms at <see cref="RateHz"/>, from the first closing beat to before the last:
    /// a natural cubic spline, and a straight line across each gap.
    /// </summary>
    /// <exception cref="ArgumentException">The times do not increase.</exception>
    public static double[] Resample(ReadOnlySpan<RrInterval> intervals)
    {
        CheckOrder(intervals);
        double[] series = new double[ResampledLength(intervals)];
        Resample(intervals, series);
        return series;
    }

    internal static void CheckOrder(ReadOnlySpan<RrInterval> intervals)
    {
        for (int i = 1; i < intervals.Length; i++)
        {
            if (!(intervals[i].EndSeconds > intervals[i - 1].EndSeconds))
                throw new ArgumentException($"Times must increase, but that of interval {i} does not.", nameof(intervals));
        }
    }

    internal static double TotalMs(ReadOnlySpan<RrInterval> intervals)
    {
        double total = 0;
        foreach (RrInterval interval in intervals)
            total += interval.Ms;
        return total;
    }

    internal static int ResampledLength(ReadOnlySpan<RrInterval> intervals) =>
        intervals.IsEmpty ? 0 : (int)Math.Ceiling((intervals[^1].EndSeconds - intervals[0].EndSeconds) * RateHz);

    internal static void Resample(ReadOnlySpan<RrInterval> intervals, Span<double> series)
    {
        if (series.IsEmpty)
            return;
        double[] rented = ArrayPool<double>.Shared.Rent(2 * intervals.Length);
        Span<double> curvatures = rented.AsSpan(0, intervals.Length);
        SolveCurvatures(intervals, curvatures, rented.AsSpan(intervals.Length));
        int point = 0;
        for (int i = 1; i < intervals.Length; i++)
        {
            RrInterval from = intervals[i - 1], to = intervals[i];
            double width = to.EndSeconds - from.EndSeconds, start = from.EndSeconds - intervals[0].EndSeconds;
            double slope = ((to.Ms - from.Ms) / width) - (width * ((2 * curvatures[i - 1]) + curvatures[i]) / 6);
            double square = curvatures[i - 1] / 2, cube = (curvatures[i] - curvatures[i - 1]) / (6 * width);
            for (int end = ResampledLength(intervals[..(i + 1)]); point < end; point++)
            {
                double x = (point / RateHz) - start;
                series[point] = from.Ms + (x * (slope + (x * (square + (x * cube)))));
            }
        }

        ArrayPool<double>.Shared.Return(rented);
    }

    /// <summary>The spline's second derivatives, by the Thomas algorithm. They are zero at the ends and beside a gap.</summary>
    private static void SolveCurvatures(ReadOnlySpan<RrInterval> knots, Span<double> curvatures, Span<double> factors)
    {
        curvatures.Clear();
        factors.Clear();
        for (int i = 1; i < knots.Length - 1; i++)
        {
            if (knots[i].FollowsGap || knots[i + 1].FollowsGap)
                continue;
            double before = knots[i].EndSeconds - knots[i - 1].EndSeconds, after = knots[i + 1].EndSeconds - knots[i].EndSeconds;
            double bend = 6 * (((knots[i + 1].Ms - knots[i].Ms) / after) - ((knots[i].Ms - knots[i - 1].Ms) / before));
            double pivot = (2 * (before + after)) - (before * factors[i - 1]);
            factors[i] = after / pivot;
            curvatures[i] = (bend - (before * curvatures[i - 1])) / pivot;
        }

        for (int i = knots.Length - 2; i > 0; i--)
            curvatures[i] -= factors[i] * curvatures[i + 1];
    }
}
