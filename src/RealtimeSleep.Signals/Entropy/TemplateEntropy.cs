using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.Intrinsics;

namespace RealtimeSleep.Signals.Entropy;

/// <summary>
/// Entropies that count how often short runs of samples, the templates, recur. Two templates match when no two
/// corresponding samples differ by more than the tolerance. A series that is flat, not finite or too short gives NaN.
/// </summary>
public static class TemplateEntropy
{
    /// <summary>Sample entropy (Richman and Moorman, 2000). It is also NaN if no two longer templates match.</summary>
    /// <param name="samples">The series.</param>
    /// <param name="dimension">The template's length m: 1 or 2.</param>
    /// <param name="toleranceSd">The tolerance r, in population SDs of the series.</param>
    public static double Sample(ReadOnlySpan<double> samples, int dimension = 2, double toleranceSd = 0.2) =>
        Sample(samples, dimension, Tolerance(samples, toleranceSd), Kernels.Fastest);

    /// <summary>Approximate entropy (Pincus, 1991), in which each template also matches itself.</summary>
    /// <inheritdoc cref="Sample(ReadOnlySpan{double}, int, double)" path="/param"/>
    public static double Approximate(ReadOnlySpan<double> samples, int dimension = 2, double toleranceSd = 0.2) =>
        Approximate(samples, dimension, Tolerance(samples, toleranceSd), Kernels.Fastest);

    internal static double Tolerance(ReadOnlySpan<double> samples, double toleranceSd)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(toleranceSd);
        return toleranceSd * samples.PopulationSd();
    }

    internal static double Sample(ReadOnlySpan<double> samples, int dimension, double tolerance, Kernel kernel)
    {
        if (!IsDefined(samples, dimension, tolerance))
            return double.NaN;
        using var shorter = new Scratch<double>(samples.Length - dimension);
        using var longer = new Scratch<double>(samples.Length - dimension);
        Count(new Templates(samples, dimension, tolerance, eachPairOnce: true), shorter.Span, longer.Span, kernel);
        double longerMatches = SpanStatistics.Total(longer.Span);
        return longerMatches > 0 ? Math.Log(SpanStatistics.Total(shorter.Span) / longerMatches) : double.NaN;
    }

    internal static double Approximate(ReadOnlySpan<double> samples, int dimension, double tolerance, Kernel kernel)
    {
        if (!IsDefined(samples, dimension, tolerance))
            return double.NaN;
        int count = samples.Length - dimension + 1;
        using var shorter = new Scratch<double>(count);
        using var longer = new Scratch<double>(count);
        Count(new Templates(samples, dimension, tolerance, eachPairOnce: false), shorter.Span, longer.Span, kernel);

        // The last template has no longer form. It is counted as matching only itself, and ln 1 adds nothing.
        return MeanLogShare(shorter.Span, count) - MeanLogShare(longer.Span, count - 1);
    }

    private static double MeanLogShare(Span<double> matches, int templates)
    {
        TensorPrimitives.Log<double>(matches, matches);
        return SpanStatistics.Total(matches) / templates - Math.Log(templates);
    }

    private static bool IsDefined(ReadOnlySpan<double> samples, int dimension, double tolerance)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(dimension, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(dimension, 2);
        return samples.Length >= dimension + 2 && double.IsNormal(tolerance);
    }

    private static void Count(Templates templates, Span<double> shorter, Span<double> longer, Kernel kernel)
    {
        if (kernel == Kernel.Wide)
            MatchKernel<WideLanes, Vector512<float>>.Count(templates, shorter, longer);
        else if (kernel == Kernel.Portable)
            MatchKernel<PortableLanes, Vector<float>>.Count(templates, shorter, longer);
        else
            CountPlainly(templates, shorter, longer);
    }

    private static void CountPlainly(Templates templates, Span<double> shorter, Span<double> longer)
    {
        for (int i = 0; i < shorter.Length; i++)
        {
            shorter[i] = longer[i] = 0;
            for (int j = templates.EachPairOnce ? i + 1 : 0; j < shorter.Length; j++)
            {
                if (!templates.Match(i, j, templates.Dimension))
                    continue;
                shorter[i]++;
                if (i == j || templates.Match(i, j, templates.Dimension + 1))
                    longer[i]++;
            }
        }
    }
}
