namespace RealtimeSleep.Signals.Heart;

/// <summary>
/// Chooses the beats among a trace's peaks. The oldest waiting peak is a beat if it lies on the best path through
/// all waiting ones, where a path earns each peak's evidence and pays for each interval that breaks the rhythm.
/// </summary>
internal sealed class BeatSearch(BeatTrace trace)
{
    // No beat for this long: the signal has changed, and its beats are learnt anew.
    private const double ForgetSeconds = 4;

    private readonly BeatRules _rules = trace.Rules;
    private readonly PeakFinder _finder = new(trace);
    private readonly RecentBeats _recent = new();
    private readonly List<Peak> _waiting = [];
    private readonly Stack<Peak> _spare = [];
    private readonly HeartPresence _presence = new();

    public static void CheckRate(double rateHz, double lowestHz)
    {
        const double HighestHz = IBeatDetector.HighestRateHz;
        if (!(rateHz >= lowestHz && rateHz <= HighestHz))
            throw new ArgumentOutOfRangeException(nameof(rateHz), rateHz, $"The rate must be {lowestHz} to {HighestHz} Hz.");
    }

    public void Process(ReadOnlySpan<double> samples, ICollection<Beat> beats)
    {
        ArgumentNullException.ThrowIfNull(beats);
        while (trace.ReadTick(ref samples))
        {
            FindPeaks();
            double dueSeconds = (trace.Strength.Count / trace.RateHz) - _rules.LookAheadSeconds;
            while (_waiting.Count > 0 && _waiting[0].Seconds <= dueSeconds)
                SettleOldest(_finder.SearchedSeconds, beats);
        }
    }

    public void Complete(ICollection<Beat> beats)
    {
        ArgumentNullException.ThrowIfNull(beats);
        while (_finder.SearchedSeconds <= trace.EndSeconds)
        {
            trace.PadTick();
            FindPeaks();
        }

        while (_waiting.Count > 0)
            SettleOldest(trace.EndSeconds, beats);
        trace.Clear();
        _finder.Clear();
        _recent.Clear();
        _presence.Clear();
    }

    private void FindPeaks()
    {
        for (long point = _finder.Next(); point >= 0; point = _finder.Next())
        {
            Peak peak = _spare.Count > 0 ? _spare.Pop() : new Peak();
            (peak.Point, peak.Strength, peak.Seconds) = (point, trace.Strength[point], point / trace.RateHz);
            (peak.FloorBefore, peak.FloorAfter) = (_finder.FloorBefore(point), _finder.FloorAfter(point));
            peak.SharpnessHz = trace.SharpnessHz(point);
            trace.Locate(point, peak.Shape);
            peak.Likeness = _recent.LikenessOf(peak);

            // Half of an echo's cost is its own, or a path could dodge it by dropping the R wave and keeping the T wave.
            peak.Doubt = _waiting.Count == 0 ? 0 : _rules.EchoCost(_waiting[^1], peak, _recent.Strength) / 2;
            _waiting.Add(peak);
        }
    }

    private void SettleOldest(double horizonSeconds, ICollection<Beat> beats)
    {
        Peak peak = _waiting[0];
        if (peak.Seconds - _recent.Last?.Seconds > ForgetSeconds)
        {
            _recent.Clear();
            _presence.Fade();
        }

        if (StartsBestPath(horizonSeconds, out Peak? following))
        {
            Report(peak, following, beats);
            peak = _recent.Add(peak);
        }

        _waiting.RemoveAt(0);
        _spare.Push(peak);
    }

    private void Report(Peak peak, Peak? following, ICollection<Beat> beats)
    {
        double seconds = trace.Locate(peak.Point, peak.Shape) / trace.RateHz;
        trace.Learn(peak.Point);
        peak.Likeness = _recent.LikenessOf(peak);
        if (_recent.Count == 0 && following is not null)
            peak.Likeness = following.Likeness = peak.LikenessTo(following);
        double clarity = _rules.Clarity(peak);
        bool admitted = _presence.Admits(clarity, following is null ? null : _rules.Clarity(following));

        // A beat that an end of the signal cuts into may be mistimed.
        double fromEndSeconds = Math.Min(seconds, trace.EndSeconds - seconds);
        bool isReliable = clarity > _rules.ReliableClarity && fromEndSeconds > _rules.SpacingSeconds / 3;
        if (admitted && fromEndSeconds >= 0)
            beats.Add(new Beat(seconds, isReliable));
    }

    private bool StartsBestPath(double horizonSeconds, out Peak? following)
    {
        following = null;
        double usualStrength = UsualStrength();
        if (_rules.Evidence(_waiting[0], usualStrength) < -BeatRules.HighestRhythmCost)
            return false;

        // More of the signal behind it has been seen since it was found.
        _waiting[0].FloorAfter = _finder.FloorAfter(_waiting[0].Point);

        // Backwards: scores[i] is the best that a path from peak i to the horizon can earn.
        Span<double> scores = stackalloc double[_waiting.Count];
        int next = -1;
        for (int i = _waiting.Count - 1; i >= 0; i--)
        {
            double earned = _rules.Evidence(_waiting[i], usualStrength) - _waiting[i].Doubt;
            scores[i] = earned + BestAfter(_waiting[i], i + 1, scores, horizonSeconds, out next);
        }

        following = next < 0 ? null : _waiting[next];
        BestAfter(_recent.Last, 0, scores, horizonSeconds, out int first);
        return first == 0;
    }

    private double BestAfter(Peak? from, int start, ReadOnlySpan<double> scores, double horizonSeconds, out int next)
    {
        // With no further beat, a path pays only once the next is overdue.
        double open = from is null ? 0 : horizonSeconds - from.Seconds;
        double best = open > _recent.IntervalSeconds ? -BeatRules.RhythmCost(open, _recent.IntervalSeconds) : 0;
        next = -1;
        for (int i = start; i < scores.Length; i++)
        {
            if (scores[i] <= best)
                continue;
            double score = scores[i] - (from is null ? 0 : PairCost(from, _waiting[i]));
            if (score > best)
                (best, next) = (score, i);
        }

        return best;
    }

    private double PairCost(Peak first, Peak second) =>
        BeatRules.RhythmCost(second.Seconds - first.Seconds, _recent.IntervalSeconds)
        + _rules.EchoCost(first, second, _recent.Strength);

    /// <summary>Until a heart is seen, the recent "beats" are only noise, and anything stronger sets the scale.</summary>
    private double UsualStrength()
    {
        double usual = _recent.Strength;
        if (_recent.Count > 0 && _presence.IsPresent)
            return usual;
        foreach (Peak peak in _waiting)
            usual = Math.Max(usual, peak.Strength);
        return usual;
    }
}
