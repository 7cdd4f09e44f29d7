using System.Runtime.CompilerServices;

namespace RealtimeSleep.Signals.Entropy;

/// <summary>The SIMD twin of <see cref="FuzzyEntropy"/>, in single precision.</summary>
internal static class FuzzyKernel<TLanes, T> where TLanes : IFloatLanes<T> where T : struct
{
    // Distances are capped here, where the similarity 2^-81 is nothing but still a normal number.
    private const float Far = 9;

    // Fills the lanes past the last vector, so that a row needs no scalar tail.
    private const float Padding = 1e6f;

    /// <summary>S(2) / S(3).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double SimilarityRatio(ReadOnlySpan<double> samples, int delay, double sd)
    {
        int count = samples.Length - 2 * delay, stride = count + TLanes.Count;
        using var scratch = new Scratch<float>(3 * stride);
        scratch.Span.Fill(Padding);
        Span<float> pair = scratch.Span[..stride], first = scratch.Span.Slice(stride, stride), last = scratch.Span[^stride..];

        // Less its mean, a vector of two has one free coordinate and a vector of three has two. At this scale the
        // similarity is 2^(-d²).
        double scale = 1 / (sd * Math.Sqrt(FuzzyEntropy.Width * Math.Log(2)));
        for (int i = 0; i < count; i++)
        {
            double a = (samples[i] - samples[i + delay]) * scale, c = (samples[i + 2 * delay] - samples[i + delay]) * scale;
            double mean = (a + c) * (1.0 / 3);
            (pair[i], first[i], last[i]) = ((float)(a / 2), (float)(a - mean), (float)(c - mean));
        }
        return SumPairs(ref pair[0], ref first[0], ref last[0], count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double SumPairs(ref float pair, ref float first, ref float last, int count)
    {
        T total2 = default, total3 = default;
        for (int i = 0; i < count - 1; i++)
        {
            T ownPair = TLanes.All(Unsafe.Add(ref pair, i));
            T ownFirst = TLanes.All(Unsafe.Add(ref first, i)), ownLast = TLanes.All(Unsafe.Add(ref last, i));

            // Each row has its own sums, or small similarities would be rounded away against the total.
            T row2 = default, row3 = default;
            for (int j = i + 1; j < count; j += TLanes.Count)
            {
                row2 = AddSimilarity(row2, TLanes.Abs(TLanes.Subtract(ownPair, TLanes.Load(ref pair, j))));
                T a = TLanes.Subtract(ownFirst, TLanes.Load(ref first, j));
                T c = TLanes.Subtract(ownLast, TLanes.Load(ref last, j));
                row3 = AddSimilarity(row3, TLanes.Max(TLanes.Max(TLanes.Abs(a), TLanes.Abs(c)), TLanes.Abs(TLanes.Add(a, c))));
            }
            (total2, total3) = (TLanes.Add(total2, row2), TLanes.Add(total3, row3));
        }
        return (double)TLanes.Sum(total2) / TLanes.Sum(total3);
    }

    /// <summary>Adds 2^(-d²), as a power of two made from bits times a polynomial, to about 1e-5 of its value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T AddSimilarity(T sum, T distance)
    {
        // Next to 1.5 x 2^23 floats are whole numbers, so this leaves 127 - round(d²), an exponent, in the lowest bits.
        T rounder = TLanes.All(12582912f + 127);
        T capped = TLanes.Min(distance, TLanes.All(Far));
        T square = TLanes.Multiply(capped, capped);
        T exponent = TLanes.Subtract(rounder, square);
        T rest = TLanes.Add(square, TLanes.Subtract(exponent, rounder));
        T factor = TLanes.MultiplyAdd(rest, TLanes.All(0.00956051f), TLanes.All(-0.05591704f));
        factor = TLanes.MultiplyAdd(factor, rest, TLanes.All(0.24024981f));
        factor = TLanes.MultiplyAdd(factor, rest, TLanes.All(-0.69312197f));
        factor = TLanes.MultiplyAdd(factor, rest, TLanes.All(0.99999919f));
        return TLanes.MultiplyAdd(factor, TLanes.LowBitsAsExponent(exponent), sum);
    }
}
