using System.Numerics.Tensors;
using RealtimeSleep.Signals.Filters;

namespace RealtimeSleep.Monitoring.Conditioning;

/// <summary>What only the unfiltered signal shows of one channel's second.</summary>
/// <param name="Stuck">It held one value for a quarter of the second.</param>
/// <param name="Railed">It sat at its own extreme, or stuck far from zero.</param>
/// <param name="HumMicrovolts">The amplitude at 50 or 60 Hz, whichever is larger.</param>
/// <param name="BroadbandMicrovolts">The RMS from 40 Hz up to 120, where there is muscle and hum but hardly any EEG.</param>
internal readonly record struct RawSecond(bool Stuck, bool Railed, double HumMicrovolts, double BroadbandMicrovolts)
{
    /// <summary>Whether a tone of the hum's amplitude makes up half of the broadband power or more.</summary>
    public bool IsMostlyHum => HumMicrovolts >= BroadbandMicrovolts;
}

/// <summary>Measures <see cref="RawSecond"/> at one sampling rate.</summary>
internal sealed class RawSecondMeter
{
    // A Muse clips at ±1000 µV, and other amplifiers further out.
    private const double LowestRailMicrovolts = 990;
    private const double RailedShare = 0.02;

    private readonly double _rateHz;
    private readonly (double[] Cosine, double[] Sine, double DifferenceGain)[] _mains;
    private readonly double[] _scratch;
    private readonly IirFilter _broadband;

    public RawSecondMeter(double rateHz)
    {
        _rateHz = rateHz;
        _scratch = new double[(int)(rateHz * 2)];
        _broadband = IirFilter.BandPass(order: 3, lowHz: 40, highHz: Math.Min(120, 0.45 * rateHz), rateHz);
        _mains = [Tone(50), Tone(60)];
    }

    public RawSecond Measure(ReadOnlySpan<double> samples)
    {
        if (samples.Length < _rateHz / 4)
            return default;
        samples = samples[..Math.Min(samples.Length, _scratch.Length)];

        // Differences carry no offset or drift that could leak into the hum.
        Span<double> differences = _scratch.AsSpan(0, samples.Length - 1);
        TensorPrimitives.Subtract(samples[1..], samples[..^1], differences);
        double hum = 0;
        foreach ((double[] cosine, double[] sine, double gain) in _mains)
        {
            double inPhase = TensorPrimitives.Dot<double>(differences, cosine.AsSpan(0, differences.Length));
            double quadrature = TensorPrimitives.Dot<double>(differences, sine.AsSpan(0, differences.Length));
            hum = Math.Max(hum, 2 * double.Hypot(inPhase, quadrature) / differences.Length / gain);
        }

        Span<double> fast = _scratch.AsSpan(0, samples.Length);
        samples.CopyTo(fast);
        _broadband.Process(fast);
        double broadband = TensorPrimitives.Norm<double>(fast) / Math.Sqrt(fast.Length);
        (bool stuck, bool railed) = FindPlateaus(samples);
        return new RawSecond(stuck, railed, hum, broadband);
    }

    private (bool Stuck, bool Railed) FindPlateaus(ReadOnlySpan<double> samples)
    {
        double highest = TensorPrimitives.Max(samples);
        double lowest = TensorPrimitives.Min(samples);
        int run = 1;
        int atExtreme = 0;
        double? stuckAt = null;
        for (int index = 1; index < samples.Length; index++)
        {
            run = samples[index] == samples[index - 1] ? run + 1 : 1;
            if (run < 3)
                continue;
            if (samples[index] == highest || samples[index] == lowest)
                atExtreme++;
            if (run >= _rateHz / 4)
                stuckAt = samples[index];
        }

        // A quiet signal on a coarse converter also rests at its extremes, but spans only a few steps.
        bool clipped = atExtreme > RailedShare * samples.Length && highest - lowest > 20;
        return (stuckAt is not null, stuckAt is { } level ? Math.Abs(level) >= LowestRailMicrovolts : clipped);
    }

    private (double[], double[], double) Tone(double hertz)
    {
        double step = 2 * Math.PI * hertz / _rateHz;
        IEnumerable<int> samples = Enumerable.Range(0, _scratch.Length);
        double[] cosine = [.. samples.Select(n => Math.Cos(step * n))];
        double[] sine = [.. samples.Select(n => Math.Sin(step * n))];
        return (cosine, sine, 2 * Math.Sin(step / 2));
    }
}
