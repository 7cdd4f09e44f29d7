using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Monitoring.Timing;
using RealtimeSleep.Signals.Heart;

namespace RealtimeSleep.Monitoring.Heart;

/// <summary>The intervals between reliable beats of an ECG or PPG, measured by sample count.</summary>
internal sealed class WaveformIntervals(HeartSource source, double rateHz) : IIntervalReader
{
    private readonly IBeatDetector? _detector = DetectorFor(source, rateHz);
    private readonly List<Beat> _beats = [];
    private long _sampleCount;

    // The signal time of the detector's time 0, as the latest block places it.
    private double _originSeconds;
    private Beat _previous;
    private bool _followsGap = true;

    public double Scale => 1;

    /// <summary>The detector for a waveform, or null if its rate is one at which beats cannot be timed.</summary>
    public static IBeatDetector? DetectorFor(HeartSource source, double rateHz) => (source, rateHz) switch
    {
        (HeartSource.Ecg, >= EcgBeatDetector.LowestRateHz and <= 100_000) => new EcgBeatDetector(rateHz),
        (HeartSource.Ppg, >= PpgBeatDetector.LowestRateHz and <= 100_000) => new PpgBeatDetector(rateHz),
        _ => null,
    };

    public void Read(HeartBlock block, List<RrInterval> intervals)
    {
        _originSeconds = block.StartSeconds - (_sampleCount / rateHz);
        _sampleCount += block.Values.Length;
        _detector?.Process(block.Values.Span, _beats);
        Pair(intervals);
    }

    public void Complete(List<RrInterval> intervals)
    {
        _detector?.Complete(_beats);

        // A beat that the end of the signal cut into may be mistimed.
        _beats.RemoveAll(beat => beat.Seconds > (_sampleCount / rateHz) - 0.1);
        Pair(intervals);
        (_sampleCount, _previous, _followsGap) = (0, default, true);
    }

    private void Pair(List<RrInterval> intervals)
    {
        foreach (Beat beat in _beats)
        {
            double ms = 1000 * (beat.Seconds - _previous.Seconds);
            bool usable = beat.IsReliable && _previous.IsReliable && ms <= RrInterval.LongestMs;
            if (usable)
                intervals.Add(new RrInterval(_originSeconds + beat.Seconds, ms, _followsGap));
            (_previous, _followsGap) = (beat, !usable);
        }

        _beats.Clear();
    }
}
