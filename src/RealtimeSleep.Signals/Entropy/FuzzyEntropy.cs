using System.Numerics;
using System.Runtime.Intrinsics;

namespace RealtimeSleep.Signals.Entropy;

/// <summary>
/// Fuzzy entropy with m = 2 of a window scaled to unit SD: ln(S(2) / S(3)), where S(k) sums exp(-d² / 0.2) over all pairs
/// of delay vectors of length k, each less its own mean, and d is their Chebyshev distance.
/// </summary>
internal static class FuzzyEntropy
{
    public const double Width = 0.2;

    /// <summary>NaN for a window that is flat or not finite.</summary>
    public static double Compute(ReadOnlySpan<double> samples, int delay) => Compute(samples, delay, Kernels.Fastest);

    public static double Compute(ReadOnlySpan<double> samples, int delay, Kernel kernel)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(delay);
        ArgumentOutOfRangeException.ThrowIfLessThan(samples.Length, 2 * delay + 2);
        double sd = samples.PopulationSd();
        if (!double.IsNormal(sd))
            return double.NaN;
        return Math.Log(kernel switch
        {
            Kernel.Wide => FuzzyKernel<WideLanes, Vector512<float>>.SimilarityRatio(samples, delay, sd),
            Kernel.Portable => FuzzyKernel<PortableLanes, Vector<float>>.SimilarityRatio(samples, delay, sd),
            _ => PlainSimilarity(samples, delay, sd, length: 2) / PlainSimilarity(samples, delay, sd, length: 3),
        });
    }

    private static double PlainSimilarity(ReadOnlySpan<double> samples, int delay, double sd, int length)
    {
        int count = samples.Length - 2 * delay;
        Span<double> gaps = stackalloc double[length];
        double sum = 0;
        for (int i = 0; i < count; i++)
        {
            for (int j = i + 1; j < count; j++)
            {
                double mean = 0, distance = 0;
                for (int k = 0; k < length; k++)
                    mean += (gaps[k] = (samples[i + k * delay] - samples[j + k * delay]) / sd) / length;
                foreach (double gap in gaps)
                    distance = Math.Max(distance, Math.Abs(gap - mean));
                sum += Math.Exp(-distance * distance / Width);
            }
        }
        return sum;
    }
}
