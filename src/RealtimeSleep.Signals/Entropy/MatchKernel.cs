using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace RealtimeSleep.Signals.Entropy;

/// <summary>
/// The SIMD twin that counts matching templates. It sorts them into narrow cells by their first sample, so each meets only
/// the few that can match it. The counts come in that order, not the series'.
/// </summary>
internal static class MatchKernel<TLanes, T> where TLanes : IFloatLanes<T> where T : struct
{
    private const int CellsPerTolerance = 16;
    private const float Padding = 1e30f;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Count(Templates templates, Span<double> shorter, Span<double> longer)
    {
        int count = shorter.Length, stride = count + TLanes.Count;
        ReadOnlySpan<double> samples = templates.Samples;
        double lowest = TensorPrimitives.Min(samples), range = TensorPrimitives.Max(samples) - lowest;
        double cellsPerUnit = Math.Min(CellsPerTolerance / templates.Tolerance, count / range);
        int cellCount = (int)(range * cellsPerUnit) + 1, reach = (int)(templates.Tolerance * cellsPerUnit + 0.001) + 1;

        using var columns = new Scratch<float>(3 * stride);
        using var cellEnds = new Scratch<int>(cellCount);
        Span<int> ends = cellEnds.Span;
        float tolerance = Sort(templates, count, lowest, cellsPerUnit, ends, columns.Span);
        for (int cell = 0, i = 0; cell < cellCount; cell++)
        {
            int from = cell > reach ? ends[cell - reach - 1] : 0, to = ends[Math.Min(cell + reach, cellCount - 1)];
            for (; i < ends[cell]; i++)
                (shorter[i], longer[i]) = CountRow(columns.Span, stride, i, templates.EachPairOnce ? i + 1 : from, to, tolerance);
        }
    }

    /// <summary>
    /// A counting sort into three columns: each template's first sample, its last, and the one after. Returns the tolerance
    /// on the columns' scale, which is a power of two so that whole-numbered samples keep their ties.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Sort(
        Templates templates, int count, double lowest, double cellsPerUnit, Span<int> ends, Span<float> columns)
    {
        ReadOnlySpan<double> samples = templates.Samples;
        ends.Clear();
        foreach (double sample in samples[..count])
            ends[(int)((sample - lowest) * cellsPerUnit)]++;
        for (int cell = 0, before = 0; cell < ends.Length; cell++)
            (ends[cell], before) = (before, before + ends[cell]);

        columns.Fill(Padding);
        int stride = columns.Length / 3;
        double scale = Math.ScaleB(1, -Math.ILogB(templates.Tolerance));
        for (int i = 0, next = templates.Dimension; i < count; i++, next++)
        {
            int at = ends[(int)((samples[i] - lowest) * cellsPerUnit)]++;
            columns[at] = (float)((samples[i] - lowest) * scale);
            columns[stride + at] = (float)((samples[next - 1] - lowest) * scale);
            if (next < samples.Length)
                columns[2 * stride + at] = (float)((samples[next] - lowest) * scale);
        }
        return (float)(templates.Tolerance * scale);
    }

    // The last vector may run past `to`: what lies there is too far off to match, or is padding.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (float Shorter, float Longer) CountRow(
        Span<float> columns, int stride, int own, int from, int to, float tolerance)
    {
        ref float first = ref columns[0], last = ref columns[stride], next = ref columns[2 * stride];
        T ownFirst = TLanes.All(columns[own]), ownLast = TLanes.All(columns[stride + own]);
        T ownNext = TLanes.All(columns[2 * stride + own]), limit = TLanes.All(tolerance);
        T shorter = default, longer = default;
        for (int j = from; j < to; j += TLanes.Count)
        {
            T distance = TLanes.Max(Gap(ownFirst, ref first, j), Gap(ownLast, ref last, j));
            shorter = TLanes.Add(shorter, TLanes.OneIfAtMost(distance, limit));
            longer = TLanes.Add(longer, TLanes.OneIfAtMost(TLanes.Max(distance, Gap(ownNext, ref next, j)), limit));
        }
        return (TLanes.Sum(shorter), TLanes.Sum(longer));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Gap(T own, ref float column, int offset) =>
        TLanes.Abs(TLanes.Subtract(own, TLanes.Load(ref column, offset)));
}
