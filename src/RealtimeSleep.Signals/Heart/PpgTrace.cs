using System.Numerics.Tensors;

namespace RealtimeSleep.Signals.Heart;

/// <summary>PPG, whose strength is its slope in the direction of the pulse's upstroke.</summary>
internal sealed class PpgTrace(double rateHz)
    : BeatTrace(rateHz, 60, new WaveletFilter(rateHz, peakHz: 3.5, order: 1, halfSeconds: 0.25), zeroMayBeMissing: true)
{
    private const double PolarityMemorySeconds = 8;
    private const double ScaleSeconds = 1.5;

    // Values this large are first guessed to be counts of light, which fall as blood arrives.
    private const double LeastLightCount = 10_000;

    // A pulse rises faster than it falls, so the skew of its slope tells which way is up.
    private double _skew;
    private int _polarity;

    public override BeatRules Rules { get; } = new PpgRules();

    public override double Locate(long peak, Span<float> shape)
    {
        double point = Vertex(Strength, peak);
        CopyShape(Odd, point - (0.35 * RateHz), 0.7 * RateHz / shape.Length, 1, shape);
        return point;
    }

    public override void Clear()
    {
        base.Clear();
        _skew = 0;
    }

    protected override void AddStrength()
    {
        if (Strength.Count == 0)
            _polarity = Raw[0] > LeastLightCount ? -1 : 1;
        ReadOnlySpan<double> slopes = Odd.Slice(Strength.Count, TickPoints);
        Span<double> strength = Strength.Append(TickPoints);

        // Less the drift of breathing, scaled by their recent size and limited, so that one jolt cannot outvote many pulses.
        ReadOnlySpan<double> recent = Odd.Between(Odd.Count - Points(ScaleSeconds), Odd.Count);
        double drift = TensorPrimitives.Average(recent), size = TensorPrimitives.StdDev(recent);
        double skewWeight = 1 / (PolarityMemorySeconds * RateHz);
        for (int i = 0; i < slopes.Length; i++)
        {
            double scaled = size > 0 ? Math.Clamp((slopes[i] - drift) / size, -2.5, 2.5) : 0;
            _skew += skewWeight * ((scaled * scaled * scaled) - _skew);
            if (_skew * _polarity < -0.1)
                _polarity = -_polarity;
            strength[i] = Math.Max(0, _polarity * slopes[i]);
        }
    }
}
