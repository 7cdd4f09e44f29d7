using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace RealtimeSleep.Signals.Heart;

/// <summary>The band powers of an interval series, in ms², by Welch's method.</summary>
internal readonly record struct RrSpectrum(double Ulf, double Vlf, double Lf, double Hf)
{
    private const int SegmentLength = 512;
    private const double BinHz = RrSeries.RateHz / SegmentLength;

    // The bins below 0.4 Hz, filled up to whole vectors. So few are found faster by Goertzel's recurrence than by an FFT.
    private const int Bins = 56;

    private static readonly double[] FullWindow = Hann(SegmentLength);
    private static readonly double[] TwiceCosines =
        [.. Enumerable.Range(0, Bins).Select(bin => 2 * Math.Cos(2 * Math.PI * bin / SegmentLength))];

    public static RrSpectrum Of(ReadOnlySpan<RrInterval> intervals)
    {
        int length = RrSeries.ResampledLength(intervals);
        double[] series = ArrayPool<double>.Shared.Rent(length);
        RrSeries.Resample(intervals, series.AsSpan(0, length));

        // Under 128 s there is one shorter segment, as if filled up with zeros.
        double[] window = length < SegmentLength ? Hann(length) : FullWindow;
        Span<double> power = stackalloc double[Bins];
        int segments = 0;
        for (int start = 0; start + window.Length <= length; start += SegmentLength / 2, segments++)
            AddSegment(series.AsSpan(start, window.Length), window, power);
        ArrayPool<double>.Shared.Return(series);

        TensorPrimitives.Multiply(power, 2 / (segments * SegmentLength * TensorPrimitives.SumOfSquares<double>(window)), power);
        power[0] /= 2;
        return new(Band(power, 0, 0.0033), Band(power, 0.0033, 0.04), Band(power, 0.04, 0.15), Band(power, 0.15, 0.4));
    }

    private static void AddSegment(ReadOnlySpan<double> segment, double[] window, Span<double> power)
    {
        Span<double> last = stackalloc double[Bins], before = stackalloc double[Bins];
        ReadOnlySpan<Vector<double>> factors = MemoryMarshal.Cast<double, Vector<double>>(TwiceCosines);
        Span<Vector<double>> lasts = MemoryMarshal.Cast<double, Vector<double>>(last)[..factors.Length];
        Span<Vector<double>> befores = MemoryMarshal.Cast<double, Vector<double>>(before)[..factors.Length];
        double mean = TensorPrimitives.Sum(segment) / segment.Length;
        for (int i = 0; i < segment.Length; i++)
        {
            var value = new Vector<double>((segment[i] - mean) * window[i]);
            for (int k = 0; k < factors.Length; k++)
                (befores[k], lasts[k]) = (lasts[k], value - befores[k] + (factors[k] * lasts[k]));
        }

        for (int k = 0; k < Bins; k++)
            power[k] += Math.Max(0, (last[k] * last[k]) + (before[k] * before[k]) - (TwiceCosines[k] * last[k] * before[k]));
    }

    private static double Band(ReadOnlySpan<double> power, double lowHz, double highHz) =>
        TensorPrimitives.Sum(power[(int)Math.Ceiling(lowHz / BinHz)..(int)Math.Ceiling(highHz / BinHz)]);

    private static double[] Hann(int length) => MathNet.Numerics.Window.HannPeriodic(length);
}
