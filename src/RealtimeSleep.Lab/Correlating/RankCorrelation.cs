using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace RealtimeSleep.Lab.Correlating;

/// <summary>Spearman's correlation over the people who have both values, with its two-sided p-value.</summary>
internal readonly record struct RankCorrelation(int People, double Rho, double P)
{
    public const int FewestPeople = 3;

    public static RankCorrelation Of(double[] first, double[] second)
    {
        int[] known = [.. Enumerable.Range(0, first.Length).Where(person => double.IsFinite(first[person] + second[person]))];
        double rho = known.Length < FewestPeople
            ? double.NaN
            : Math.Clamp(
                Correlation.Spearman(known.Select(person => first[person]), known.Select(person => second[person])), -1, 1);
        if (double.IsNaN(rho))
            return new(known.Length, double.NaN, double.NaN);

        // Student's t, as SciPy takes it. That gives a perfect order p = 0, though 2 of the n! orders are perfect by chance.
        double p = SpecialFunctions.BetaRegularized((known.Length - 2) / 2.0, 0.5, 1 - rho * rho);
        return new(known.Length, rho, Math.Max(p, 2 / SpecialFunctions.Factorial(known.Length)));
    }
}
