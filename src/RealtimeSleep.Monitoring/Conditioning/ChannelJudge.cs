using System.Numerics.Tensors;
using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Monitoring.Timing;
using RealtimeSleep.Signals.Filters;

namespace RealtimeSleep.Monitoring.Conditioning;

/// <summary>Says what, if anything, is wrong with one channel's windows, from one gap to the next.</summary>
internal sealed class ChannelJudge(QualityOptions options, EegBlock first)
{
    private const double SleepPeakFactor = 3;
    private const double ShieldedHumMicrovolts = 100;
    private const double UnshieldedHumMicrovolts = 750;

    // Below 5 Hz, waking EEG peaks at about three times its typical size. A blink too small for the peak limit stands out further.
    private const double BlinkCrest = 5;
    private const double BlinkShare = 0.35;

    private readonly RawSecondMeter _meter = new(first.RateHz);
    private readonly NoiseWatch _noise = new();
    private readonly RawSecond[] _raw = new RawSecond[EegWindow.Seconds];
    private readonly IirFilter _muscleBand = IirFilter.HighPass(4, 25, EegWindow.RateHz);
    private readonly IirFilter _blinkBand = IirFilter.LowPass(4, 5, EegWindow.RateHz);
    private readonly double[] _scratch = new double[EegWindow.Seconds * EegWindow.RateHz];
    private readonly double _humLimit =
        options.MainsMicrovolts ?? (first.Unshielded ? UnshieldedHumMicrovolts : ShieldedHumMicrovolts);
    private int _seconds;

    public void Add(EegChannel channel) => _raw[_seconds++ % _raw.Length] = _meter.Measure(channel.Microvolts.Span);

    public SignalFault? Judge(ReadOnlySpan<double> window, bool asleep)
    {
        if (Array.Exists(_raw, second => second.Railed))
            return SignalFault.Railed;
        if (Array.Exists(_raw, second => second.Stuck))
            return SignalFault.Flat;
        if (Array.Exists(_raw, second => second.IsMostlyHum && second.HumMicrovolts > _humLimit))
            return SignalFault.Mains;
        if (RmsRange(window).Smallest < options.FlatMicrovolts)
            return SignalFault.Flat;
        bool large = IsTooLarge(window, asleep);
        if (HasMuscle(window, large))
            return SignalFault.Muscle;
        return large ? SignalFault.Amplitude : _noise.IsNoise(window) ? SignalFault.Noise : null;
    }

    private bool IsTooLarge(ReadOnlySpan<double> window, bool asleep)
    {
        double peak = Math.Abs(TensorPrimitives.MaxMagnitude(window));
        return asleep
            ? peak > SleepPeakFactor * options.PeakMicrovolts
            : peak > options.PeakMicrovolts || (peak > BlinkShare * options.PeakMicrovolts && HasBlink(window));
    }

    private bool HasBlink(ReadOnlySpan<double> window)
    {
        ReadOnlySpan<double> slow = Filtered(window, _blinkBand);
        double peak = Math.Abs(TensorPrimitives.MaxMagnitude(slow));

        // The median magnitude of Gaussian noise is 0.6745 SD.
        double bar = peak / BlinkCrest * 0.6745;
        int below = 0;
        foreach (double value in slow)
            below += Math.Abs(value) < bar ? 1 : 0;
        return peak > BlinkShare * options.PeakMicrovolts && below > slow.Length / 2;
    }

    private bool HasMuscle(ReadOnlySpan<double> window, bool large)
    {
        double broadband = _raw.Max(second => second.IsMostlyHum ? 0 : second.BroadbandMicrovolts);
        double fast = Math.Max(broadband, RmsRange(Filtered(window, _muscleBand)).Largest);
        bool dominates = fast > 0.5 * TensorPrimitives.Norm(window) / Math.Sqrt(window.Length);
        return dominates ? fast > options.MuscleMicrovolts : !large && fast > 2 * options.MuscleMicrovolts;
    }

    private ReadOnlySpan<double> Filtered(ReadOnlySpan<double> window, IirFilter filter)
    {
        window.CopyTo(_scratch);

        // A filter takes its first sample for an offset, and the window has none.
        _scratch[0] = 0;
        filter.Reset();
        filter.Process(_scratch);
        return _scratch;
    }

    private static (double Smallest, double Largest) RmsRange(ReadOnlySpan<double> window)
    {
        (double smallest, double largest) = (double.MaxValue, 0);
        for (int from = 0; from < window.Length; from += EegWindow.RateHz)
        {
            double rms = TensorPrimitives.Norm(window.Slice(from, EegWindow.RateHz)) / Math.Sqrt(EegWindow.RateHz);
            (smallest, largest) = (Math.Min(smallest, rms), Math.Max(largest, rms));
        }

        return (smallest, largest);
    }
}
