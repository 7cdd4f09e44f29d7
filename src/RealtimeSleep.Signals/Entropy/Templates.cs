namespace RealtimeSleep.Signals.Entropy;

/// <summary>The runs of a series whose matches are to be counted, at lengths m and m + 1.</summary>
internal readonly ref struct Templates(ReadOnlySpan<double> samples, int dimension, double tolerance, bool eachPairOnce)
{
    public ReadOnlySpan<double> Samples { get; } = samples;

    public int Dimension => dimension;

    public double Tolerance => tolerance;

    /// <summary>Whether a pair counts for one of its templates only; otherwise for both, and each matches itself.</summary>
    public bool EachPairOnce => eachPairOnce;

    public bool Match(int one, int other, int length)
    {
        if (Math.Max(one, other) + length > Samples.Length)
            return false;
        for (int k = 0; k < length; k++)
        {
            if (Math.Abs(Samples[one + k] - Samples[other + k]) > tolerance)
                return false;
        }
        return true;
    }
}
