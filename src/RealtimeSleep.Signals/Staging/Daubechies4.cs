using System.Runtime.CompilerServices;

namespace RealtimeSleep.Signals.Staging;

/// <summary>One level of the db4 wavelet transform with symmetric (half-sample) extension, as PyWavelets gives it.</summary>
internal static class Daubechies4
{
    private const int Taps = 8;

    private const double H0 = 0.2303778133088965, H1 = 0.7148465705529157, H2 = 0.6308807679298589;
    private const double H3 = -0.027983769416859854, H4 = -0.18703481171909309, H5 = 0.030841381835560764;
    private const double H6 = 0.0328830116668852, H7 = -0.010597401785069032;

    public static int CoefficientCount(int samples) => (samples + Taps - 1) / 2;

    public static int ScratchLength(int samples) => samples + 2 * Taps;

    /// <summary>Splits at least 8 samples in two. <paramref name="approximation"/> may overwrite them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Split(ReadOnlySpan<double> samples, Span<double> approximation, Span<double> detail, Span<double> scratch)
    {
        samples.CopyTo(scratch[Taps..]);
        for (int i = 0; i < Taps; i++)
            (scratch[Taps - 1 - i], scratch[Taps + samples.Length + i]) = (samples[i], samples[^(i + 1)]);
        for (int i = 0; i < CoefficientCount(samples.Length); i++)
        {
            ReadOnlySpan<double> x = scratch.Slice(2 * i + 2, Taps);
            approximation[i] = H0 * x[0] + H1 * x[1] + H2 * x[2] + H3 * x[3] + (H4 * x[4] + H5 * x[5] + H6 * x[6] + H7 * x[7]);
            detail[i] = H7 * x[0] - H6 * x[1] + H5 * x[2] - H4 * x[3] + (H3 * x[4] - H2 * x[5] + H1 * x[6] - H0 * x[7]);
        }
    }
}
