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

    // Waking EEG peaks at three or four times its typical size; a blink too small for the absolute limit stands out further.
    private const double BlinkCrest = 6.5;

    private readonly RawSecondMeter _meter = new(first.RateHz);
    private readonly NoiseWatch _noise = new();
    private readonly RawSecond[] _raw = new RawSecond[EegWindow.Seconds];
    private readonly IirFilter _muscleBand = IirFilter.HighPass(4, 25, EegWindow.RateHz);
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
        bool rough = Array.Exists(
            _raw, second => !second.IsMostlyHum && second.BroadbandMicrovolts > 2 * options.MuscleMicrovolts);
        if (rough || HasMuscle(window, large))
            return SignalFault.Muscle;
        return large ? SignalFault.Amplitude : _noise.IsNoise(window) ? SignalFault.Noise : null;
    }

    private bool IsTooLarge(ReadOnlySpan<double> window, bool asleep)
    {
        double peak = Math.Abs(TensorPrimitives.MaxMagnitude(window));
        if (asleep || peak < 0.6 * options.PeakMicrovolts)
            return peak > SleepPeakFactor * options.PeakMicrovolts;

        // The median magnitude of Gaussian noise is 0.6745 SD.
        double bar = peak / BlinkCrest * 0.6745;
        int below = 0;
        foreach (double value in window)
            below += Math.Abs(value) < bar ? 1 : 0;
        return peak > options.PeakMicrovolts || below > window.Length / 2;
    }

    private bool HasMuscle(ReadOnlySpan<double> window, bool large)
    {
        window.CopyTo(_scratch);
        _muscleBand.Reset();
        _muscleBand.Process(_scratch);
        double fast = RmsRange(_scratch).Largest;
        bool dominates = fast > 0.5 * TensorPrimitives.Norm(window) / Math.Sqrt(window.Length);
        return dominates ? fast > options.MuscleMicrovolts : !large && fast > 2 * options.MuscleMicrovolts;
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
