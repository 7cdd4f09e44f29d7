namespace RealtimeSleep.Signals.Heart;

/// <summary>
/// Chooses the beats among a trace's peaks. The oldest waiting peak is a beat if it lies on the best path through
/// all waiting ones, where a path earns each peak's evidence and pays for each interval that breaks the rhythm.
/// </summary>
internal sealed class BeatSearch(BeatTrace trace)
{
    private const double HighestRateHz = 100_000;

    // No beat for this long: the signal has changed, and its beats are learnt anew.
    private const double ForgetSeconds = 4;
    private const double TW = 3, TS = 0.45, TR = 0.6, PO = 1.5, PM = 5, LW = 1, LU = 0.4;

    private readonly BeatRules _rules = trace.Rules;
    private readonly PeakFinder _finder = new(trace);
    private readonly RecentBeats _recent = new();
    private readonly List<Peak> _waiting = [];
    private readonly Stack<Peak> _spare = [];

    // The running sum of clarity. Beats are reported only while it says that there is a heart signal.
    private double _presence;
    private bool _present;

    public static void CheckRate(double rateHz, double lowestHz)
    {
        if (!(rateHz >= lowestHz && rateHz <= HighestRateHz))
            throw new ArgumentOutOfRangeException(nameof(rateHz), rateHz, $"The rate must be {lowestHz} to {HighestRateHz} Hz.");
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
        (_presence, _present) = (0, false);
    }

    private void FindPeaks()
    {
        for (long point = _finder.Next(); point >= 0; point = _finder.Next())
        {
            Peak peak = _spare.Count > 0 ? _spare.Pop() : new Peak();
            (peak.Point, peak.Strength, peak.Seconds) = (point, trace.Strength[point], point / trace.RateHz);
            peak.Background = _finder.Background(point);
            trace.Locate(point, peak.Shape);
            peak.Likeness = _recent.LikenessOf(peak);
            _waiting.Add(peak);
        }
    }

    private void SettleOldest(double horizonSeconds, ICollection<Beat> beats)
    {
        Peak peak = _waiting[0];
        if (peak.Seconds - _recent.Last?.Seconds > ForgetSeconds)
            _recent.Clear();
        peak.Background = _finder.Background(peak.Point);
        if (StartsBestPath(horizonSeconds, out Peak? following))
        {
            double seconds = trace.Locate(peak.Point, peak.Shape) / trace.RateHz;
            peak.Likeness = _recent.Count == 0 && following is not null ? peak.LikenessTo(following) : _recent.LikenessOf(peak);
            double clarity = _rules.Clarity(peak);
            _presence = Math.Clamp(_presence + clarity, 0, PM);
            _present = _present ? _presence > 0 : _presence + (following is null ? 0 : _rules.Clarity(following)) >= PO;
            if (_present && seconds >= 0 && seconds <= trace.EndSeconds)
                beats.Add(new Beat(seconds, clarity > 0));
            trace.Learn(peak.Point);
            peak = _recent.Add(peak);
        }

        _waiting.RemoveAt(0);
        _spare.Push(peak);
    }

    private bool StartsBestPath(double horizonSeconds, out Peak? following)
    {
        // Backwards: scores[i] is the best that a path from peak i to the horizon can earn.
        Span<double> scores = stackalloc double[_waiting.Count];
        double usualStrength = UsualStrength();
        int next = -1;
        for (int i = _waiting.Count - 1; i >= 0; i--)
            scores[i] = _rules.Evidence(_waiting[i], usualStrength) + BestAfter(_waiting[i], i + 1, scores, horizonSeconds, out next);
        following = next < 0 ? null : _waiting[next];
        BestAfter(_recent.Last, 0, scores, horizonSeconds, out int first);
        return first == 0;
    }

    private double BestAfter(Peak? from, int start, ReadOnlySpan<double> scores, double horizonSeconds, out int next)
    {
        double open = from is null ? 0 : horizonSeconds - from.Seconds;
        double best = open > _recent.IntervalSeconds ? -RhythmCost(open) : 0;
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

    private double PairCost(Peak first, Peak second)
    {
        double interval = second.Seconds - first.Seconds;
        double cost = RhythmCost(interval);

        // A much weaker peak close behind a beat is its T wave or its dicrotic wave.
        if (interval < TS && second.Strength < TR * first.Strength && second.Strength < TR * Math.Max(_recent.Strength, LU * first.Strength))
            cost += TW;
        return cost;
    }

    private double RhythmCost(double seconds) =>
        _recent.IntervalSeconds == 0 ? 0 : _rules.RhythmWeight * Math.Min(1.2, Math.Abs(Math.Log(seconds / _recent.IntervalSeconds))) * (seconds > _recent.IntervalSeconds ? LW : 1);

    private double UsualStrength()
    {
        double strongest = 0;
        foreach (Peak peak in _waiting)
            strongest = Math.Max(strongest, peak.Strength);
        if (_recent.Count == 0)
            return strongest;
        return _present ? _recent.Strength : Math.Max(_recent.Strength, strongest);
    }
}
