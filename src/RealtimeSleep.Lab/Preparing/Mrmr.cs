using RealtimeSleep.Lab.Learning;

namespace RealtimeSleep.Lab.Preparing;

/// <summary>Minimum redundancy, maximum relevance (Peng et al., 2005), on the mutual information of quantile bins.</summary>
internal static class Mrmr
{
    private const int MostBins = 10;
    private const int RowsPerCell = 5;

    /// <summary>The best columns, best first: each adds the most relevance less its mean redundancy with those before.</summary>
    public static int[] Rank(Examples examples, int count)
    {
        int bins = Math.Clamp((int)Math.Sqrt((double)examples.Count / RowsPerCell), 2, MostBins);
        int[][] binned =
            [.. Enumerable.Range(0, examples.Width).Select(column => Bin([.. examples.Rows.Select(row => row[column])], bins))];
        double[] relevance = [.. binned.Select(column => MutualInformation(column, examples.Labels))];
        double[] redundancy = new double[examples.Width];
        List<int> chosen = [], left = [.. Enumerable.Range(0, examples.Width)];
        while (chosen.Count < count && left.Count > 0)
        {
            int best = left.MaxBy(column => relevance[column] - (redundancy[column] / Math.Max(1, chosen.Count)));
            chosen.Add(best);
            left.Remove(best);
            left.ForEach(column => redundancy[column] += MutualInformation(binned[column], binned[best]));
        }

        return [.. chosen];
    }

    /// <summary>In nats.</summary>
    public static double MutualInformation(int[] first, int[] second)
    {
        int width = second.Max() + 1;
        return Entropy(first) + Entropy(second) - Entropy(first.Zip(second, (a, b) => (a * width) + b));

        double Entropy(IEnumerable<int> symbols) =>
            -symbols.CountBy(symbol => symbol).Select(count => (double)count.Value / first.Length)
                .Sum(share => share * Math.Log(share));
    }

    private static int[] Bin(float[] values, int bins)
    {
        float[] sorted = [.. values.Order()];
        float[] edges = [.. Enumerable.Range(1, bins - 1).Select(edge => sorted[(int)(((long)edge * sorted.Length - 1) / bins)])];
        return Array.ConvertAll(values, value => edges.Count(edge => value > edge));
    }
}
