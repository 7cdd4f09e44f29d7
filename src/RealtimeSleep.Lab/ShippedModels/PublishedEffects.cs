namespace RealtimeSleep.Lab.ShippedModels;

/// <summary>The group statistics of Su et al. (IEEE TNSRE 32, 2024), as effect sizes of low nights against the rest.</summary>
internal static class PublishedEffects
{
    private const double LowSegments = 190;
    private const double MidSegments = 237;
    private const double HighSegments = 119;

    /// <summary>Cohen's d by marker; positive means higher before a low night.</summary>
    public static IReadOnlyDictionary<string, double> EffectSizes { get; } = new Dictionary<string, double>
    {
        ["stress"] = CohensD((4.74, 0.76), (4.55, 0.91), (4.53, 0.73)),
        ["thetaPowerLeft"] = CohensD((32.85, 25.79), (24.45, 46.85), (26.75, 20.32)),
        ["thetaPowerRight"] = CohensD((36.07, 25.27), (29.95, 28.02), (30.28, 24.70)),
        ["fuzzEnLeft"] = CohensD((1.71, 0.25), (1.61, 0.34), (1.64, 0.30)),
        ["fuzzEnRight"] = CohensD((1.76, 0.22), (1.70, 0.30), (1.67, 0.31)),
        ["fuzzEnAsymmetry"] = CohensD((0.06, 0.16), (0.10, 0.21), (0.04, 0.13)),
        ["alphaEntropyRight"] = CohensD((0.85, 0.06), (0.82, 0.08), (0.82, 0.08)),
        ["thetaEntropyLeft"] = CohensD((0.87, 0.04), (0.89, 0.03), (0.88, 0.03)),
        ["thetaEntropyRight"] = CohensD((0.86, 0.05), (0.89, 0.03), (0.88, 0.04)),
    };

    /// <summary>Low minus the rest, for the markers whose SD the paper does not give.</summary>
    public static IReadOnlyDictionary<string, double> Differences { get; } = new Dictionary<string, double>
    {
        ["betaDeltaCorrelationLeft"] = -0.66 - Rest(-0.29, -0.33),
        ["betaDeltaCorrelationRight"] = -0.46 - Rest(-0.34, -0.24),
    };

    private static double Rest(double mid, double high) =>
        ((MidSegments * mid) + (HighSegments * high)) / (MidSegments + HighSegments);

    private static double CohensD((double Mean, double Sd) low, (double Mean, double Sd) mid, (double Mean, double Sd) high)
    {
        double pooledVariance =
            ((LowSegments * low.Sd * low.Sd) + (MidSegments * mid.Sd * mid.Sd) + (HighSegments * high.Sd * high.Sd))
            / (LowSegments + MidSegments + HighSegments);
        return (low.Mean - Rest(mid.Mean, high.Mean)) / Math.Sqrt(pooledVariance);
    }
}
