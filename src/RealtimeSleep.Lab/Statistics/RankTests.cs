using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace RealtimeSleep.Lab.Statistics;

/// <summary>A statistic and its two-sided p-value. Both are NaN where the test is undefined.</summary>
internal readonly record struct Significance(double Statistic, double P)
{
    public static Significance Undefined { get; } = new(double.NaN, double.NaN);
}

/// <summary>Tests on ranks, corrected for ties as SciPy corrects them.</summary>
internal static class RankTests
{
    private const int LargestExactGroup = 8;

    public static Significance KruskalWallis(IReadOnlyList<double[]> groups)
    {
        double[] all = [.. groups.SelectMany(group => group)], ranks = all.Ranks();
        double n = all.Length, sum = 0;
        int start = 0;
        foreach (double[] group in groups)
        {
            sum += Math.Pow(ranks[start..(start + group.Length)].Sum(), 2) / group.Length;
            start += group.Length;
        }

        return ChiSquared((12 * sum / (n * (n + 1))) - (3 * (n + 1)), 1 - (Ties(all) / ((n * n * n) - n)), groups.Count - 1);
    }

    /// <summary>
    /// U of the first group. Exact with no ties and a group of at most 8; else normal, with a continuity correction.
    /// </summary>
    public static Significance MannWhitney(double[] first, double[] second)
    {
        double[] all = [.. first, .. second];
        double pairs = (double)first.Length * second.Length, n = all.Length, ties = Ties(all);
        double u = all.Ranks()[..first.Length].Sum() - (first.Length * (first.Length + 1.0) / 2), lesser = Math.Min(u, pairs - u);
        double variance = pairs / 12 * (n + 1 - (ties / (n * (n - 1))));
        if (!(variance > 0))
            return Significance.Undefined;
        int smaller = Math.Min(first.Length, second.Length);
        double p = ties == 0 && smaller <= LargestExactGroup
            ? 2 * ExactTail(smaller, all.Length - smaller, (int)lesser)
            : SpecialFunctions.Erfc(((pairs / 2) - lesser - 0.5) / Math.Sqrt(2 * variance));
        return new Significance(u, Math.Min(1, p));
    }

    /// <param name="people">Each person's value under every condition.</param>
    public static Significance Friedman(IReadOnlyList<double[]> people)
    {
        double n = people.Count, k = people[0].Length;
        double[][] ranks = [.. people.Select(person => person.Ranks())];
        double sum = Enumerable.Range(0, (int)k).Sum(condition => Math.Pow(ranks.Sum(person => person[condition]), 2));
        return ChiSquared(
            (12 * sum / (k * n * (k + 1))) - (3 * n * (k + 1)), 1 - (people.Sum(Ties) / (n * k * ((k * k) - 1))), k - 1);
    }

    private static double Ties(double[] values) => values.CountBy(value => value).Sum(tie => Math.Pow(tie.Value, 3) - tie.Value);

    private static Significance ChiSquared(double uncorrected, double tieCorrection, double freedom)
    {
        double statistic = Math.Max(0, uncorrected) / tieCorrection;
        return tieCorrection > 0 && freedom > 0
            ? new Significance(statistic, SpecialFunctions.GammaUpperRegularized(freedom / 2, statistic / 2))
            : Significance.Undefined;
    }

    /// <summary>P(U ≤ u). The orderings with each U are counted by the coefficients of a Gaussian binomial.</summary>
    private static double ExactTail(int smaller, int larger, int u)
    {
        double[] ways = new double[u + 1];
        ways[0] = 1;
        for (int part = 1; part <= smaller; part++)
        {
            for (int sum = u; sum >= larger + part; sum--)
                ways[sum] -= ways[sum - larger - part];
            for (int sum = part; sum <= u; sum++)
                ways[sum] += ways[sum - part];
        }

        return ways.Sum() / SpecialFunctions.Binomial(smaller + larger, smaller);
    }
}
