using RealtimeSleep.Signals.Entropy;
using static RealtimeSleep.Signals.Tests.KernelFixtures;

namespace RealtimeSleep.Signals.Tests.Entropy;

/// <summary>The same tests on each twin. A processor without wide vectors runs that twin in narrower pieces.</summary>
public class EntropyTwinTests
{
    public static TheoryData<string> Twins => [.. Enum.GetNames<Kernel>()];

    public static TheoryData<string> SimdTwins => [nameof(Kernel.Portable), nameof(Kernel.Wide)];

    [Theory, MemberData(nameof(Twins))]
    public void FuzzEn_matches_EntropyHub(string twin) => Assert.All(Reference("windows"), window =>
        AssertRelative(window.Number("fuzzEn"), Fuzzy(window.Numbers("microvolts"), twin), 1e-5));

    [Theory, MemberData(nameof(Twins))]
    public void FuzzEn_ignores_gain_and_offset_and_is_zero_for_a_ramp(string twin)
    {
        double[] noise = Noise(300, seed: 1);
        AssertRelative(Fuzzy(noise, twin), Fuzzy([.. noise.Select(value => 0.01 * value - 183_000)], twin), 1e-5);
        Assert.Equal(0, Fuzzy([.. Enumerable.Range(0, 100).Select(i => (double)i)], twin), 1e-6);
    }

    [Theory, MemberData(nameof(Twins))]
    public void SampEn_and_ApEn_match_AntroPy(string twin) => Assert.All(Reference("epochs"), epoch =>
    {
        double[] samples = epoch.Numbers("microvolts");
        AssertRelative(epoch.Number("sampEn"), Sample(samples, 2, twin), 1e-4);
        AssertRelative(epoch.Number("apEn"), Approximate(samples, 2, twin), 1e-4);
    });

    // Two Gaussian samples lie within 0.2 SD with probability erf(0.1), whatever came before.
    [Theory, MemberData(nameof(Twins))]
    public void SampEn_of_white_noise_is_that_of_theory(string twin)
    {
        double expected = -Math.Log(MathNet.Numerics.SpecialFunctions.Erf(0.1));
        Assert.Equal(expected, Sample(Noise(3000, seed: 2), 1, twin), 0.03);
        Assert.Equal(expected, Sample(Noise(3000, seed: 2), 2, twin), 0.05);
    }

    [Theory, MemberData(nameof(Twins))]
    public void A_repeating_pattern_has_no_entropy(string twin)
    {
        double[] pattern = [.. Enumerable.Range(0, 502).Select(i => (double)(i % 5))];
        Assert.Equal(0, Sample(pattern, 2, twin));
        Assert.Equal(0, Approximate(pattern, 2, twin), 1e-4);
    }

    [Theory, MemberData(nameof(Twins))]
    public void A_series_without_an_answer_gives_NaN(string twin)
    {
        double[][] series =
            [[.. Enumerable.Repeat(0.1, 99)], [.. Noise(99, 3), double.NaN], [.. Noise(99, 3), double.PositiveInfinity]];
        Assert.All(series, s =>
            Assert.All([Fuzzy(s, twin), Sample(s, 2, twin), Approximate(s, 2, twin)], v => Assert.Equal(double.NaN, v)));
        Assert.Equal(double.NaN, Sample([], 2, twin));
        Assert.Equal(double.NaN, Sample([1, 2, 4, 8, 16, 32], 2, twin));
    }

    [Theory, MemberData(nameof(SimdTwins))]
    public void A_SIMD_twin_agrees_with_the_plain_one_on_awkward_series(string twin)
    {
        for (int seed = 0; seed < 150; seed++)
        {
            double[] series = Awkward(seed);
            int dimension = 1 + seed % 2;
            Assert.Equal(Fuzzy(series, nameof(Kernel.Plain)), Fuzzy(series, twin), 2e-5);
            Assert.Equal(Sample(series, dimension, nameof(Kernel.Plain)), Sample(series, dimension, twin), 1e-3);
            Assert.Equal(Approximate(series, dimension, nameof(Kernel.Plain)), Approximate(series, dimension, twin), 1e-3);
        }
    }

    [Theory, MemberData(nameof(SimdTwins))]
    public void A_tie_at_the_tolerance_is_a_match(string twin)
    {
        double[] steps = [.. Noise(400, seed: 4).Select(value => Math.Round(8 * value))];
        Assert.Equal(
            TemplateEntropy.Sample(steps, 2, 3, Kernel.Plain), TemplateEntropy.Sample(steps, 2, 3, Enum.Parse<Kernel>(twin)));
    }

    [Fact]
    public void The_public_entry_points_allocate_nothing()
    {
        double[] noise = Noise(1000, seed: 5);
        Assert.Equal(0, AllocatedBytes(() => TemplateEntropy.Sample(noise)));
        Assert.Equal(0, AllocatedBytes(() => TemplateEntropy.Approximate(noise)));
        Assert.Equal(0, AllocatedBytes(() => MultiscaleEntropy.BandArea(noise, 100, 8, 13)));
    }

    private static double[] Awkward(int seed)
    {
        double[] noise = Noise(60 + seed, seed);
        return (seed % 5) switch
        {
            0 => RunningSum(noise),
            1 => [.. noise.Select(Math.Sign).Select(sign => sign * 1e-9)],
            2 => [1e4, .. noise],
            3 => [.. noise.Select(value => 1e6 + Math.Pow(value, 5))],
            _ => [.. noise.Select(value => Math.Round(4 * value) * 1e40)],
        };
    }

    private static double Fuzzy(double[] samples, string twin) => FuzzyEntropy.Compute(samples, 12, Enum.Parse<Kernel>(twin));

    private static double Sample(double[] samples, int dimension, string twin) =>
        TemplateEntropy.Sample(samples, dimension, TemplateEntropy.Tolerance(samples, 0.2), Enum.Parse<Kernel>(twin));

    private static double Approximate(double[] samples, int dimension, string twin) =>
        TemplateEntropy.Approximate(samples, dimension, TemplateEntropy.Tolerance(samples, 0.2), Enum.Parse<Kernel>(twin));
}
