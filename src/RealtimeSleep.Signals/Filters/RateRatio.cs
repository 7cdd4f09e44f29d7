namespace RealtimeSleep.Signals.Filters;

/// <summary>So many inputs last as long as so many outputs. Whole numbers keep time exactly over a night.</summary>
internal readonly record struct RateRatio(long Inputs, long Outputs)
{
    /// <summary>The first convergent of the continued fraction that equals the ratio to within rounding.</summary>
    public static RateRatio Of(double inputHz, double outputHz)
    {
        double ratio = inputHz / outputHz;
        (RateRatio before, RateRatio best) = (new(0, 1), new(1, 0));
        (double dividend, double divisor) = (inputHz, outputHz);
        do
        {
            // The remainder of two doubles is exact, so Euclid's algorithm gathers no error.
            double remainder = dividend % divisor;
            long term = (long)Math.Round((dividend - remainder) / divisor);
            (before, best) = (best, new(term * best.Inputs + before.Inputs, term * best.Outputs + before.Outputs));
            (dividend, divisor) = (divisor, remainder);
        }
        while (divisor > 0 && Math.Abs((double)best.Inputs / best.Outputs - ratio) > 1e-14 * ratio);
        return best;
    }
}
