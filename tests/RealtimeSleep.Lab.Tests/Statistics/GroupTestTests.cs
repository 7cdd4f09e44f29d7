using RealtimeSleep.Lab.Statistics;

namespace RealtimeSleep.Lab.Tests.Statistics;

/// <summary>The reference values are those of SciPy 1.10.</summary>
public class GroupTestTests
{
    private static readonly double[] A = [2.9, 3.0, 2.5, 2.6, 3.2], B = [3.8, 2.7, 4.0, 2.4], C = [2.8, 3.4, 3.7, 2.2, 2.0];
    private static readonly double[] Tied = [1, 2, 2, 3, 5, 5, 7], AlsoTied = [2, 4, 5, 6, 8, 8, 9, 11];
    private static readonly double[][] People = [[4, 6, 9], [3, 3, 7], [5, 8, 8], [2, 5, 4], [6, 5, 10], [4, 7, 9.5]];

    [Fact]
    public void Kruskal_Wallis_matches_with_and_without_ties()
    {
        AssertResult(0.7714285714285722, 0.6799647735788936, RankTests.KruskalWallis([A, B, C]));
        AssertResult(6.2116017316017205, 0.044788634506386066, RankTests.KruskalWallis([Tied, AlsoTied, A]));
    }

    [Fact]
    public void Mann_Whitney_matches_when_exact_when_tied_and_far_in_the_tail()
    {
        static double[] Column(IEnumerable<float[]> rows, int column) => [.. rows.Select(row => (double)row[column])];
        var blobs = Blobs.Training;

        AssertResult(8, 0.7301587301587302, RankTests.MannWhitney(A, B));
        AssertResult(95, 0.8103710419499893, RankTests.MannWhitney(Column(blobs.Rows[..6], 1), Column(blobs.Rows[6..40], 0)));
        AssertResult(11, 0.054224898519599225, RankTests.MannWhitney(Tied, AlsoTied));
        AssertResult(
            1523, 3.062283748927283e-16,
            RankTests.MannWhitney(Column(blobs.Pick(blobs.RowsOf(0)).Rows, 0), Column(blobs.Pick(blobs.RowsOf(1)).Rows, 0)));
    }

    [Fact]
    public void Friedman_matches_with_ties() => AssertResult(7.363636363636364, 0.025177156546593128, RankTests.Friedman(People));

    [Fact]
    public void The_ANOVA_matches_nested_least_squares_and_for_two_stages_the_paired_t_test()
    {
        AssertResult(13.793388429752069, 0.0013329828795743011, RepeatedMeasures.Anova(People));
        AssertResult(Math.Pow(2.3312620206007844, 2), 0.06710577143519893,
            RepeatedMeasures.Anova([.. People.Select(person => person[..2])]));
    }

    [Fact]
    public void A_constant_feature_has_no_p()
    {
        double[][] same = [[0.1, 0.1, 0.1], [0.1, 0.1, 0.1]];

        Assert.All(
            [RankTests.KruskalWallis(same), RankTests.MannWhitney(same[0], same[1]), RankTests.Friedman(same),
                RepeatedMeasures.Anova(same)],
            result => Assert.Equal(double.NaN, result.P));
    }

    [Fact]
    public void Benjamini_Hochberg_steps_up_keeps_the_order_and_ignores_NaN() => Assert.Equal(
        [0.05, 0.02, double.NaN, 0.9, 0.05, 0.025],
        BenjaminiHochberg.Adjust([0.04, 0.004, double.NaN, 0.9, 0.035, 0.01]).Select(p => Math.Round(p, 12)));

    private static void AssertResult(double statistic, double p, Significance actual)
    {
        Assert.Equal(statistic, actual.Statistic, 1e-9);
        Assert.Equal(1, actual.P / p, 1e-8);
    }
}
