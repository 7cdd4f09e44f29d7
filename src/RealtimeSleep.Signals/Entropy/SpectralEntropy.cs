using System.Numerics.Tensors;

namespace RealtimeSleep.Signals.Entropy;

internal static class SpectralEntropy
{
    /// <summary>Shannon entropy of a band's bins over ln(bin count): 0 for one line, 1 if flat, NaN without power.</summary>
    public static double Of(ReadOnlySpan<double> power)
    {
        using var shares = new Scratch<double>(power.Length);
        using var terms = new Scratch<double>(power.Length);
        TensorPrimitives.Divide(power, power.Total(), shares.Span);

        // An empty bin adds nothing, but its logarithm must be finite.
        TensorPrimitives.Add(shares.Span, 1e-300, terms.Span);
        TensorPrimitives.Log<double>(terms.Span, terms.Span);
        TensorPrimitives.Multiply<double>(terms.Span, shares.Span, terms.Span);
        return -SpanStatistics.Total(terms.Span) / Math.Log(power.Length);
    }
}
