using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RealtimeSleep.Signals.Spectra;

/// <summary>
/// An in-place FFT for convolution, of a power-of-two length. The spectrum stays in bit-reversed order, which a product of
/// two spectra does not mind. MathNet's FFT allocates on each call and is not vectorised.
/// </summary>
internal sealed class Fft
{
    // The twiddles of the stage whose butterflies span h samples stand at [h, 2h).
    private readonly double[] _cos, _sin;

    public Fft(int minimumLength)
    {
        Length = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(4, minimumLength));
        (_cos, _sin) = (new double[Length], new double[Length]);
        for (int half = 1; half < Length; half *= 2)
        {
            for (int k = 0; k < half; k++)
                (_sin[half + k], _cos[half + k]) = double.SinCosPi(-(double)k / half);
        }
    }

    public int Length { get; }

    /// <summary>From samples in their order to the spectrum in bit-reversed order.</summary>
    public void Forward(Span<double> real, Span<double> imaginary)
    {
        for (int half = Length / 2; half >= 4; half /= 2)
            Stage(real[..Length], imaginary[..Length], half, inverse: false);
        ForwardFours(real[..Length], imaginary[..Length]);
    }

    /// <summary>From a spectrum in bit-reversed order to the samples, times <see cref="Length"/>.</summary>
    public void Inverse(Span<double> real, Span<double> imaginary)
    {
        InverseFours(real[..Length], imaginary[..Length]);
        for (int half = 4; half < Length; half *= 2)
            Stage(real[..Length], imaginary[..Length], half, inverse: true);
    }

    // Vectors of four, whatever the processor's width, since the narrowest stage spans four samples.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Stage(Span<double> real, Span<double> imaginary, int half, bool inverse)
    {
        Span<Vector256<double>> re = Fours(real), im = Fours(imaginary);
        Span<Vector256<double>> cos = Fours(_cos.AsSpan(half, half)), sin = Fours(_sin.AsSpan(half, half));
        for (int block = 0; block < re.Length; block += 2 * cos.Length)
        {
            for (int k = 0; k < cos.Length; k++)
            {
                int low = block + k, high = low + cos.Length;
                Vector256<double> ar = re[low], ai = im[low], br = re[high], bi = im[high], c = cos[k], s = sin[k];
                if (inverse)
                {
                    Vector256<double> tr = br * c + bi * s, ti = bi * c - br * s;
                    (re[low], im[low], re[high], im[high]) = (ar + tr, ai + ti, ar - tr, ai - ti);
                }
                else
                {
                    Vector256<double> dr = ar - br, di = ai - bi;
                    (re[low], im[low], re[high], im[high]) = (ar + br, ai + bi, dr * c - di * s, dr * s + di * c);
                }
            }
        }
    }

    // The two narrowest stages need no multiplication: their twiddles are 1 and -i.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ForwardFours(Span<double> real, Span<double> imaginary)
    {
        for (int i = 0; i < real.Length; i += 4)
        {
            Span<double> re = real.Slice(i, 4), im = imaginary.Slice(i, 4);
            (double ar, double ai, double br, double bi) = (re[0] + re[2], im[0] + im[2], re[1] + re[3], im[1] + im[3]);
            (double cr, double ci, double dr, double di) = (re[0] - re[2], im[0] - im[2], im[1] - im[3], re[3] - re[1]);
            (re[0], im[0], re[1], im[1]) = (ar + br, ai + bi, ar - br, ai - bi);
            (re[2], im[2], re[3], im[3]) = (cr + dr, ci + di, cr - dr, ci - di);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void InverseFours(Span<double> real, Span<double> imaginary)
    {
        for (int i = 0; i < real.Length; i += 4)
        {
            Span<double> re = real.Slice(i, 4), im = imaginary.Slice(i, 4);
            (double ar, double ai, double br, double bi) = (re[0] + re[1], im[0] + im[1], re[0] - re[1], im[0] - im[1]);
            (double cr, double ci, double dr, double di) = (re[2] + re[3], im[2] + im[3], im[3] - im[2], re[2] - re[3]);
            (re[0], im[0], re[2], im[2]) = (ar + cr, ai + ci, ar - cr, ai - ci);
            (re[1], im[1], re[3], im[3]) = (br + dr, bi + di, br - dr, bi - di);
        }
    }

    private static Span<Vector256<double>> Fours(Span<double> values) => MemoryMarshal.Cast<double, Vector256<double>>(values);
}
