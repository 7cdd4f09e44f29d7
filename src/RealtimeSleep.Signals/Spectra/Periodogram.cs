using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RealtimeSleep.Signals.Spectra;

/// <summary>The squared magnitudes of the first bins of a zero-padded DFT of any length, by Bluestein's chirp.</summary>
internal sealed class Periodogram
{
    private readonly Fft _fft;
    private readonly double[] _chirpCos, _chirpSin, _filterReal, _filterImaginary, _real, _imaginary;
    private readonly int _binCount;

    public Periodogram(int sampleCount, int dftLength, int binCount)
    {
        _binCount = binCount;
        _fft = new Fft(Math.Max(Vector<double>.Count, sampleCount + binCount - 1));
        int length = _fft.Length;
        (_chirpCos, _chirpSin) = (new double[sampleCount], new double[sampleCount]);
        (_filterReal, _filterImaginary) = (new double[length], new double[length]);
        (_real, _imaginary) = (new double[length], new double[length]);
        for (int n = 1 - sampleCount; n < binCount; n++)
        {
            (double sin, double cos) = double.SinCosPi((double)((long)n * n % (2L * dftLength)) / dftLength);
            (_filterReal[n & (length - 1)], _filterImaginary[n & (length - 1)]) = (cos / length, sin / length);
            if (n <= 0)
                (_chirpCos[-n], _chirpSin[-n]) = (cos, -sin);
        }
        _fft.Forward(_filterReal, _filterImaginary);
    }

    /// <summary>The power of each bin, valid until the next call.</summary>
    public ReadOnlySpan<double> Compute(ReadOnlySpan<double> samples)
    {
        TensorPrimitives.Multiply(samples, _chirpCos, _real);
        TensorPrimitives.Multiply(samples, _chirpSin, _imaginary);
        _real.AsSpan(samples.Length).Clear();
        _imaginary.AsSpan(samples.Length).Clear();
        _fft.Forward(_real, _imaginary);
        MultiplyByFilter();
        _fft.Inverse(_real, _imaginary);

        // The closing chirp only turns each bin's phase, so it is left out.
        Span<double> real = _real.AsSpan(0, _binCount), imaginary = _imaginary.AsSpan(0, _binCount);
        TensorPrimitives.Multiply(real, real, real);
        TensorPrimitives.MultiplyAdd(imaginary, imaginary, real, real);
        return real;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplyByFilter()
    {
        Span<Vector<double>> re = Vectors(_real), im = Vectors(_imaginary);
        Span<Vector<double>> filterRe = Vectors(_filterReal), filterIm = Vectors(_filterImaginary);
        for (int i = 0; i < re.Length; i++)
            (re[i], im[i]) = (re[i] * filterRe[i] - im[i] * filterIm[i], re[i] * filterIm[i] + im[i] * filterRe[i]);
    }

    private static Span<Vector<double>> Vectors(Span<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);
}
