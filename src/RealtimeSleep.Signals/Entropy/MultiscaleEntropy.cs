namespace RealtimeSleep.Signals.Entropy;

/// <summary>
/// Multiscale entropy (Costa et al., 2002): sample entropy, with m = 2, of the means of blocks of τ samples. The tolerance
/// is that of the unscaled series at every scale.
/// </summary>
public static class MultiscaleEntropy
{
    /// <summary>Fills <paramref name="curve"/> from scale 1 on. A scale at which no templates match is NaN.</summary>
    public static void Compute(ReadOnlySpan<double> samples, Span<double> curve, double toleranceSd = 0.15) =>
        Compute(samples, firstScale: 1, curve, toleranceSd);

    /// <summary>
    /// The area under a stretch of the curve by trapezoids, with scales one apart: <c>Area(curve[5..10])</c> is that of
    /// scales 6 to 10. An unknown scale takes the mean of the known ones; with none known the area is NaN.
    /// </summary>
    public static double Area(ReadOnlySpan<double> curve)
    {
        double sum = 0;
        int known = 0;
        foreach (double entropy in curve)
        {
            if (!double.IsNaN(entropy))
                (sum, known) = (sum + entropy, known + 1);
        }
        if (known == 0)
            return double.NaN;
        double mean = sum / known;
        double first = double.IsNaN(curve[0]) ? mean : curve[0], last = double.IsNaN(curve[^1]) ? mean : curve[^1];
        return mean * curve.Length - (first + last) / 2;
    }

    /// <summary>
    /// The <see cref="Area"/> over the scales τ whose frequency, rate / 2τ, lies in a band, both ends included; NaN if fewer
    /// than two do. It grows with the rate, so compare series of one rate only.
    /// </summary>
    public static double BandArea(
        ReadOnlySpan<double> samples, double rateHz, double lowHz, double highHz, double toleranceSd = 0.15)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rateHz);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(lowHz);
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(highHz, lowHz);
        int firstScale = Math.Max(1, (int)Math.Ceiling(rateHz / (2 * highHz)));
        int lastScale = (int)Math.Min(rateHz / (2 * lowHz), samples.Length);
        if (lastScale <= firstScale)
            return double.NaN;
        using var curve = new Scratch<double>(lastScale - firstScale + 1);
        Compute(samples, firstScale, curve.Span, toleranceSd);
        return Area(curve.Span);
    }

    private static void Compute(ReadOnlySpan<double> samples, int firstScale, Span<double> curve, double toleranceSd)
    {
        double tolerance = TemplateEntropy.Tolerance(samples, toleranceSd);
        using var scratch = new Scratch<double>(samples.Length);
        for (int i = 0, scale = firstScale; i < curve.Length; i++, scale++)
        {
            Span<double> means = scratch.Span[..(samples.Length / scale)];
            for (int block = 0; block < means.Length; block++)
                means[block] = samples.Slice(block * scale, scale).Mean();
            curve[i] = TemplateEntropy.Sample(means, dimension: 2, tolerance, Kernels.Fastest);
        }
    }
}
