namespace RealtimeSleep.Lab.Statistics;

/// <summary>Control of the false discovery rate (Benjamini and Hochberg, 1995).</summary>
internal static class BenjaminiHochberg
{
    /// <summary>The adjusted p-values, in the same order. NaN stays NaN, and does not count as a test.</summary>
    public static double[] Adjust(IReadOnlyList<double> pValues)
    {
        int[] ascending =
            [.. Enumerable.Range(0, pValues.Count).Where(test => !double.IsNaN(pValues[test])).OrderBy(test => pValues[test])];
        double[] adjusted = [.. pValues];
        double least = 1;
        for (int rank = ascending.Length; rank >= 1; rank--)
        {
            least = Math.Min(least, pValues[ascending[rank - 1]] * ascending.Length / rank);
            adjusted[ascending[rank - 1]] = least;
        }

        return adjusted;
    }
}
