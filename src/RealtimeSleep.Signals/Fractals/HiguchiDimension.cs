namespace RealtimeSleep.Signals.Fractals;

/// <summary>Higuchi's fractal dimension (1988): 1 for a smooth curve, 1.5 for a random walk, 2 for white noise.</summary>
public static class HiguchiDimension
{
    private const int LargestStep = 64;
    private const int PlateauSteps = 4;
    private const double PlateauChange = 0.01;

    /// <summary>
    /// The estimate from steps k of 1 to <paramref name="maxStep"/>. NaN if flat, not finite or under 2k samples.
    /// </summary>
    public static double Compute(ReadOnlySpan<double> samples, int maxStep = 10)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(maxStep, 2);
        if (samples.Length / 2 < maxStep || !double.IsNormal(samples.PopulationSd()))
            return double.NaN;
        var fit = new LogLogFit();
        for (int step = 1; step <= maxStep; step++)
            fit.Add(step, CurveLength(samples, step));
        return -fit.Slope;
    }

    /// <summary>
    /// The largest step at which the estimate levels off: the first whose estimate is within 0.01 of each of the four before.
    /// It is at most 64 and at most half the series.
    /// </summary>
    public static int PlateauStep(ReadOnlySpan<double> samples)
    {
        int limit = Math.Clamp(samples.Length / 2, 2, LargestStep);
        Span<double> estimates = stackalloc double[LargestStep + 1];
        var fit = new LogLogFit();
        for (int step = 1; step < limit; step++)
        {
            fit.Add(step, CurveLength(samples, step));
            estimates[step] = -fit.Slope;
            int close = 0;
            while (close < step - 2 && Math.Abs(estimates[step] - estimates[step - 1 - close]) <= PlateauChange)
                close++;
            if (close >= PlateauSteps)
                return step;
        }
        return limit;
    }

    private static double CurveLength(ReadOnlySpan<double> samples, int step)
    {
        double total = 0;
        for (int start = 0; start < step; start++)
        {
            double length = 0;
            for (int i = start + step; i < samples.Length; i += step)
                length += Math.Abs(samples[i] - samples[i - step]);
            total += length / ((samples.Length - 1 - start) / step);
        }
        return total * (samples.Length - 1) / Math.Pow(step, 3);
    }
}
