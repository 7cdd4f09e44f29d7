using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RealtimeSleep.Signals.Heart;

/// <summary>
/// A band-pass as an even and an odd kernel, a quarter cycle apart. Both have linear phase, so they move no peak,
/// and both are blind to an offset. The gain is that of a Morse wavelet: fⁿ times a Gaussian. At order 1 the odd
/// kernel gives a smoothed slope; at higher orders it is blind to a steady drift too.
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
        TaperWithout(_odd, order > 1 ? offset => offset : _ => 1);
    }

    /// <summary>The samples on each side of the centre.</summary>
    public int Half { get; }

    /// <summary>The samples read for one output: the kernel, filled up with zeros to whole vectors.</summary>
    public int Length => _even.Length;

    /// <summary>Gives one output for each hop. The even output is positive on a crest, the odd on a rise.</summary>
    public void Apply(ReadOnlySpan<double> samples, int hop, Span<double> even, Span<double> odd)
    {
        ReadOnlySpan<Vector<double>> evenKernel = Vectors(_even, Length / Vector<double>.Count);
        ReadOnlySpan<Vector<double>> oddKernel = Vectors(_odd, evenKernel.Length);

        // Three outputs at a time share each load of the kernels. At the end, the last is worked out more than once.
        for (int a = 0; a < even.Length; a += 3)
        {
            int b = Math.Min(a + 1, even.Length - 1), c = Math.Min(a + 2, even.Length - 1);
            ReadOnlySpan<Vector<double>> inputA = Vectors(samples[(a * hop)..], evenKernel.Length);
            ReadOnlySpan<Vector<double>> inputB = Vectors(samples[(b * hop)..], evenKernel.Length);
            ReadOnlySpan<Vector<double>> inputC = Vectors(samples[(c * hop)..], evenKernel.Length);
            Vector<double> evenA = default, oddA = default, evenB = default, oddB = default, evenC = default, oddC = default;
            for (int i = 0; i < evenKernel.Length; i++)
            {
                Vector<double> evenTaps = evenKernel[i], oddTaps = oddKernel[i];
                Accumulate(inputA[i], evenTaps, oddTaps, ref evenA, ref oddA);
                Accumulate(inputB[i], evenTaps, oddTaps, ref evenB, ref oddB);
                Accumulate(inputC[i], evenTaps, oddTaps, ref evenC, ref oddC);
            }

            (even[a], even[b], even[c]) = (Vector.Sum(evenA), Vector.Sum(evenB), Vector.Sum(evenC));
            (odd[a], odd[b], odd[c]) = (Vector.Sum(oddA), Vector.Sum(oddB), Vector.Sum(oddC));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<Vector<double>> Vectors(ReadOnlySpan<double> values, int count) =>
        MemoryMarshal.Cast<double, Vector<double>>(values)[..count];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(
        Vector<double> input, Vector<double> evenTaps, Vector<double> oddTaps, ref Vector<double> even, ref Vector<double> odd)
    {
        even = Vector.MultiplyAddEstimate(input, evenTaps, even);
        odd = Vector.MultiplyAddEstimate(input, oddTaps, odd);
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
