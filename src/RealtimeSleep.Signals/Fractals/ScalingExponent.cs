namespace RealtimeSleep.Signals.Fractals;

/// <summary>
/// How a series' running sum spreads with time: 0.5 for white noise, more where it persists, less where it reverts. Both
/// estimates use boxes that do not overlap, of the distinct sizes floor(4 × 1.2^i). A series that is flat, not finite or too
/// short for two sizes gives NaN.
/// </summary>
public static class ScalingExponent
{
    private const int SmallestRangeBox = 8;

    /// <summary>
    /// Detrended fluctuation analysis (Peng et al., 1994), with linear trends and boxes up to a tenth of the series.
    /// </summary>
    public static double Dfa(ReadOnlySpan<double> samples)
    {
        if (!double.IsNormal(samples.PopulationSd()))
            return double.NaN;
        using var scratch = new Scratch<double>(samples.Length);
        Span<double> walk = scratch.Span;
        double mean = samples.Mean(), position = 0;
        for (int i = 0; i < samples.Length; i++)
            walk[i] = position += samples[i] - mean;

        var fit = new LogLogFit();
        for (int size = NextSize(0); size <= samples.Length / 10; size = NextSize(size))
        {
            double squares = 0;
            int boxes = samples.Length / size;
            for (int box = 0; box < boxes; box++)
                squares += SquaresAboutTrend(walk.Slice(box * size, size));
            fit.Add(size, Math.Sqrt(squares / (boxes * size)));
        }
        return fit.Slope;
    }

    /// <summary>
    /// The Hurst exponent by rescaled range, with boxes from 8 samples to half the series. Each range is taken relative to
    /// that expected of white noise (Anis and Lloyd, 1976), without which short boxes put white noise near 0.6.
    /// </summary>
    public static double Hurst(ReadOnlySpan<double> samples)
    {
        if (!double.IsNormal(samples.PopulationSd()))
            return double.NaN;
        var fit = new LogLogFit();
        for (int size = NextSize(SmallestRangeBox - 1); size <= samples.Length / 2; size = NextSize(size))
        {
            double sum = 0;
            int used = 0;
            for (int start = 0; start + size <= samples.Length; start += size)
            {
                double range = RescaledRange(samples.Slice(start, size));
                if (double.IsFinite(range))
                    (sum, used) = (sum + range, used + 1);
            }
            fit.Add(size, sum / used / WhiteNoiseRange(size));
        }
        return 0.5 + fit.Slope;
    }

    private static int NextSize(int size)
    {
        double next = 4;
        while ((int)next <= size)
            next *= 1.2;
        return (int)next;
    }

    private static double SquaresAboutTrend(ReadOnlySpan<double> box)
    {
        double mean = box.Mean(), middle = (box.Length - 1) / 2.0, squares = 0, moment = 0;
        for (int i = 0; i < box.Length; i++)
        {
            squares += (box[i] - mean) * (box[i] - mean);
            moment += (box[i] - mean) * (i - middle);
        }
        double timeSquares = box.Length * ((double)box.Length * box.Length - 1) / 12;
        return Math.Max(0, squares - moment * moment / timeSquares);
    }

    private static double RescaledRange(ReadOnlySpan<double> box)
    {
        double mean = box.Mean(), position = 0, lowest = 0, highest = 0;
        foreach (double sample in box)
        {
            position += sample - mean;
            (lowest, highest) = (double.MinNative(lowest, position), double.MaxNative(highest, position));
        }
        return (highest - lowest) / box.PopulationSd();
    }

    private static double WhiteNoiseRange(int size)
    {
        // Γ((n - 1) / 2) / (√π Γ(n / 2)), by its recurrence from n = 2 or 3.
        double factor = size % 2 == 0 ? 1 : 2 / Math.PI, sum = 0;
        for (int n = 2 + size % 2; n < size; n += 2)
            factor *= (n - 1.0) / n;
        for (int i = 1; i < size; i++)
            sum += Math.Sqrt((double)(size - i) / i);
        return factor * sum;
    }
}
