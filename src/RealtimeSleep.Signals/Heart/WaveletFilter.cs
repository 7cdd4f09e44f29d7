using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RealtimeSleep.Signals.Heart;

/// <summary>
/// A band-pass as an even and an odd kernel, a quarter cycle apart. Both have linear phase, so they move no peak,
/// and both are blind to an offset and a steady drift. The gain is that of a Morse wavelet: fⁿ times a Gaussian.
/// </summary>
internal sealed class WaveletFilter
{
    private const int FrequencySteps = 48;

    private readonly double[] _even;
    private readonly double[] _odd;

    public WaveletFilter(double rateHz, double peakHz, double order, double halfSeconds)
    {
        Half = (int)Math.Round(halfSeconds * rateHz);
        int lanes = Vector<double>.Count;
        _even = new double[((2 * Half) + lanes) / lanes * lanes];
        _odd = new double[_even.Length];
        for (int step = 1; step <= FrequencySteps; step++)
        {
            double relative = 4.0 * step / FrequencySteps;
            if (relative * peakHz < rateHz / 2)
                AddTone(relative * peakHz / rateHz, Math.Pow(relative * Math.Exp((1 - (relative * relative)) / 2), order));
        }

        TaperWithout(_even, _ => 1);
        TaperWithout(_odd, offset => offset);
    }

    /// <summary>The samples on each side of the centre.</summary>
    public int Half { get; }

    /// <summary>The samples read for one output: the kernel, filled up with zeros to whole vectors.</summary>
    public int Length => _even.Length;

    /// <summary>The even output is positive on a crest, and the odd one on a rise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Even, double Odd) Apply(ReadOnlySpan<double> samples)
    {
        ReadOnlySpan<Vector<double>> even = MemoryMarshal.Cast<double, Vector<double>>(_even);
        ReadOnlySpan<Vector<double>> odd = MemoryMarshal.Cast<double, Vector<double>>(_odd)[..even.Length];
        ReadOnlySpan<Vector<double>> input = MemoryMarshal.Cast<double, Vector<double>>(samples)[..even.Length];
        Vector<double> evenSum = default, oddSum = default;
        for (int i = 0; i < even.Length; i++)
        {
            evenSum += input[i] * even[i];
            oddSum += input[i] * odd[i];
        }

        return (Vector.Sum(evenSum), Vector.Sum(oddSum));
    }

    private void AddTone(double cyclesPerSample, double gain)
    {
        for (int offset = -Half; offset <= Half; offset++)
        {
            (double sin, double cos) = Math.SinCos(2 * Math.PI * cyclesPerSample * offset);
            _even[Half + offset] += gain * cos / Half;
            _odd[Half + offset] += gain * sin / Half;
        }
    }

    private void TaperWithout(double[] kernel, Func<int, double> trend)
    {
        double response = 0, norm = 0;
        for (int offset = -Half; offset <= Half; offset++)
        {
            response += Taper(offset) * trend(offset) * kernel[Half + offset];
            norm += Taper(offset) * trend(offset) * trend(offset);
        }

        for (int offset = -Half; offset <= Half; offset++)
            kernel[Half + offset] = Taper(offset) * (kernel[Half + offset] - (trend(offset) * response / norm));
    }

    private double Taper(int offset) => Math.Pow(1 - Math.Pow(offset / (Half + 1.0), 4), 2);
}
