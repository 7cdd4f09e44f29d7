namespace RealtimeSleep.Recordings.Xdf;

/// <summary>A measurement of what to add to the sender's clock, taken at a time on that clock.</summary>
internal readonly record struct ClockOffset(double Seconds, double OffsetSeconds);

/// <summary>A line through the offsets measured between two resets of the sender's clock.</summary>
internal sealed record ClockSpan(double Start, double End, double OffsetAtStart, double Slope)
{
    // Offsets are measured every few seconds, so a line holds a little beyond its ends, and a clock jump is far larger.
    private const double ReachSeconds = 60;
    private const double JumpSeconds = 1;
    private const double SteepestSlope = 1e-3;

    public static ClockSpan Constant(double offsetSeconds) => new(0, 0, offsetSeconds, 0);

    public static ClockSpan[] Fit(List<ClockOffset> measured)
    {
        static bool Jumps(ClockOffset a, ClockOffset b) =>
            Math.Abs(b.OffsetSeconds - a.OffsetSeconds) > JumpSeconds || b.Seconds < a.Seconds - JumpSeconds;
        // One wild measurement between two that agree is a late reply, not a reset.
        ClockOffset[] offsets = [.. measured.Where((offset, i) =>
            i == 0 || i == measured.Count - 1 || !Jumps(measured[i - 1], offset) || Jumps(measured[i - 1], measured[i + 1]))];
        var spans = new List<ClockSpan>();
        for (int start = 0, end = 1; end <= offsets.Length; end++)
        {
            if (end < offsets.Length && !Jumps(offsets[end - 1], offsets[end]))
                continue;
            spans.Add(FitLine(offsets[start..end]));
            start = end;
        }
        return spans.Count > 0 ? [.. spans] : [Constant(0)];
    }

    public double Correct(double stamp) =>
        stamp + OffsetAtStart + (Slope * Math.Clamp(stamp - Start, -ReachSeconds, Math.Max(0, End - Start) + ReachSeconds));

    public double DistanceTo(double stamp) => Math.Max(0, Math.Max(Start - stamp, stamp - End));

    /// <summary>Whether a stream has left this span for the next, given its stamp and the one before (NaN at first).</summary>
    public bool GivesWayTo(ClockSpan next, double stamp, double previous)
    {
        if (next.Start >= End || double.IsNaN(previous))
            return next.DistanceTo(stamp) < DistanceTo(stamp) && (next.Start >= End || DistanceTo(stamp) > ReachSeconds);
        // After a reset backwards the spans may overlap, and only the step in the stamps tells them apart.
        return stamp < previous - JumpSeconds && Math.Abs(stamp - next.Start) < Math.Abs(stamp - End) + ReachSeconds;
    }

    // Tukey's resistant line, through the medians of the outer thirds: Wi-Fi gives a long tail of bad measurements.
    private static ClockSpan FitLine(ClockOffset[] offsets)
    {
        int third = Math.Max(1, offsets.Length / 3);
        double Rise(Func<ClockOffset, double> of) =>
            Median.Of(offsets[^third..].Select(of)) - Median.Of(offsets[..third].Select(of));
        double run = Rise(offset => offset.Seconds), start = offsets[0].Seconds;
        double slope = run > 0 ? Math.Clamp(Rise(offset => offset.OffsetSeconds) / run, -SteepestSlope, SteepestSlope) : 0;
        return new(start, offsets[^1].Seconds,
            Median.Of(offsets.Select(o => o.OffsetSeconds - (slope * (o.Seconds - start)))), slope);
    }
}

/// <summary>Moves one stream's stamps, given in order, to the recorder's clock.</summary>
internal sealed class XdfClock(ClockSpan[] spans)
{
    private int _span;
    private double _previous = double.NaN;

    public double Correct(double stamp)
    {
        for (; _span + 1 < spans.Length && spans[_span].GivesWayTo(spans[_span + 1], stamp, _previous); _previous = double.NaN)
            _span++;
        _previous = stamp;
        return spans[_span].Correct(stamp);
    }
}
