using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RealtimeSleep.Signals;

/// <summary>
/// Sums in a fixed order. Those of TensorPrimitives follow the memory's alignment, so equal samples at another address
/// could give other last bits, and a replay other events.
/// </summary>
internal static class SpanStatistics
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Total(this ReadOnlySpan<double> values)
    {
        Vector<double> lanes = default;
        foreach (Vector<double> vector in MemoryMarshal.Cast<double, Vector<double>>(values))
            lanes += vector;
        double total = Vector.Sum(lanes);
        foreach (double value in Tail(values))
            total += value;
        return total;
    }

    public static double Mean(this ReadOnlySpan<double> values) => values.Total() / values.Length;

    /// <summary>The SD with divisor n; exactly zero for a constant, whose mean may be rounded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double PopulationSd(this ReadOnlySpan<double> values)
    {
        if (!values.IsEmpty && !values.ContainsAnyExcept(values[0]))
            return values[0] - values[0];
        double mean = values.Mean();
        Vector<double> lanes = default, centre = new(mean);
        foreach (Vector<double> vector in MemoryMarshal.Cast<double, Vector<double>>(values))
            lanes += (vector - centre) * (vector - centre);
        double squares = Vector.Sum(lanes);
        foreach (double value in Tail(values))
            squares += (value - mean) * (value - mean);
        return Math.Sqrt(squares / values.Length);
    }

    private static ReadOnlySpan<double> Tail(ReadOnlySpan<double> values) => values[^(values.Length % Vector<double>.Count)..];
}
