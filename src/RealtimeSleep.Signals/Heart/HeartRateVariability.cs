namespace RealtimeSleep.Signals.Heart;

/// <summary>
/// Heart rate and its variability over some intervals. Time-domain measures need 30 s of intervals and
/// spectral ones 2 min; what is not known is null.
/// </summary>
public sealed record HeartRateVariability
{
    private const double TimeDomainMs = 30_000;
    private const double SpectralMs = 120_000;

    // A straight line across more than this, or across more than a fifth of the time, would distort the spectrum.
    private const double LongestBridgedSeconds = 10;
    private const double LeastCoverage = 0.8;

    // Intervals that differ by less are equal but for rounding, and a ratio of their spreads would mean nothing.
    private const double NegligibleMs = 1e-6;

    /// <summary>Beats per minute.</summary>
    public double? HeartRate => 60_000 / MeanRr;

    /// <summary>The mean interval, in ms.</summary>
    public double? MeanRr { get; private init; }

    /// <summary>The SD of the intervals, in ms.</summary>
    public double? Sdnn { get; private init; }

    /// <summary>The root mean square of successive differences, in ms.</summary>
    public double? Rmssd { get; private init; }

    /// <summary>The SD of successive differences over √2, in ms.</summary>
    public double? Sd1 { get; private init; }

    /// <summary>The SD of successive sums over √2, in ms.</summary>
    public double? Sd2 { get; private init; }

    /// <summary><see cref="Sd1"/> over <see cref="Sd2"/>.</summary>
    public double? Sd1Sd2 => Sd2 > NegligibleMs ? Sd1 / Sd2 : null;

    /// <summary>Power below 0.0033 Hz, in ms². Segments of 128 s barely resolve it.</summary>
    public double? Ulf => Spectrum?.Ulf;

    /// <summary>Power in 0.0033–0.04 Hz, in ms².</summary>
    public double? Vlf => Spectrum?.Vlf;

    /// <summary>Power in 0.04–0.15 Hz, in ms².</summary>
    public double? Lf => Spectrum?.Lf;

    /// <summary>Power in 0.15–0.4 Hz, in ms².</summary>
    public double? Hf => Spectrum?.Hf;

    /// <summary><see cref="Lf"/> over <see cref="Hf"/>.</summary>
    public double? LfHf => Hf > NegligibleMs * NegligibleMs ? Lf / Hf : null;

    /// <summary>How many of the intervals were replaced as outliers.</summary>
    public int? Corrected { get; private init; }

    private RrSpectrum? Spectrum { get; init; }

    /// <summary>Measures the intervals between beats, after <see cref="RrSeries.Correct"/>.</summary>
    /// <exception cref="ArgumentException">The times do not increase.</exception>
    public static HeartRateVariability FromBeats(ReadOnlySpan<double> beatSeconds) =>
        FromIntervals(RrSeries.Correct(RrSeries.FromBeats(beatSeconds)));

    /// <summary>
    /// Measures intervals as they are. No difference is taken across a gap, and the spectrum
    /// is that of the longest stretch with no gap over 10 s.
    /// </summary>
    /// <exception cref="ArgumentException">The times do not increase.</exception>
    public static HeartRateVariability FromIntervals(ReadOnlySpan<RrInterval> intervals)
    {
        RrSeries.CheckOrder(intervals);
        double totalMs = RrSeries.TotalMs(intervals);
        if (!(totalMs >= TimeDomainMs))
            return new();

        double mean = totalMs / intervals.Length;
        Spread lengths = default, differences = default, sums = default;
        int corrected = 0;
        for (int i = 0; i < intervals.Length; i++)
        {
            lengths.Add(intervals[i].Ms - mean);
            corrected += intervals[i].IsCorrected ? 1 : 0;
            if (i == 0 || intervals[i].FollowsGap)
                continue;
            differences.Add(intervals[i].Ms - intervals[i - 1].Ms);
            sums.Add(intervals[i].Ms + intervals[i - 1].Ms - (2 * mean));
        }

        return new()
        {
            MeanRr = mean,
            Sdnn = lengths.Deviation,
            Rmssd = differences.RootMeanSquare,
            Sd1 = differences.Deviation / Math.Sqrt(2),
            Sd2 = sums.Deviation / Math.Sqrt(2),
            Corrected = corrected,
            Spectrum = SpectrumOf(LongestStretch(intervals)),
        };
    }

    private static RrSpectrum? SpectrumOf(ReadOnlySpan<RrInterval> stretch)
    {
        double totalMs = RrSeries.TotalMs(stretch), spanMs = 1000 * (stretch[^1].EndSeconds - stretch[0].EndSeconds);
        double coverage = Math.Min(totalMs / spanMs, spanMs / totalMs);
        return totalMs >= SpectralMs && coverage >= LeastCoverage ? RrSpectrum.Of(stretch) : null;
    }

    private static ReadOnlySpan<RrInterval> LongestStretch(ReadOnlySpan<RrInterval> intervals)
    {
        ReadOnlySpan<RrInterval> longest = [];
        for (int start = 0, end = 1; end <= intervals.Length; end++)
        {
            if (end < intervals.Length && intervals[end].EndSeconds - intervals[end - 1].EndSeconds <= LongestBridgedSeconds)
                continue;
            if (end - start >= longest.Length)
                longest = intervals[start..end];
            start = end;
        }

        return longest;
    }

    /// <summary>Sums of values whose mean is near zero, so that their squares lose no precision.</summary>
    private struct Spread
    {
        private int _count;
        private double _sum;
        private double _squares;

        public readonly double? RootMeanSquare => _count < 2 ? null : Math.Sqrt(_squares / _count);

        public readonly double? Deviation =>
            _count < 2 ? null : Math.Sqrt(Math.Max(0, _squares - (_sum * _sum / _count)) / (_count - 1));

        public void Add(double value) => (_count, _sum, _squares) = (_count + 1, _sum + value, _squares + (value * value));
    }
}
