using RealtimeSleep.Signals.Fractals;
using static RealtimeSleep.Signals.Tests.KernelFixtures;

namespace RealtimeSleep.Signals.Tests.Fractals;

public class FractalTests
{
    [Fact]
    public void Real_epochs_match_the_reference() => Assert.All(Reference("epochs"), epoch =>
    {
        AssertRelative(epoch.Number("higuchi"), HiguchiDimension.Compute(epoch.Numbers("microvolts")), 1e-8);
        AssertRelative(epoch.Number("dfa"), ScalingExponent.Dfa(epoch.Numbers("microvolts")), 1e-8);
    });

    // The rescaled range is known to lean towards 0.5 at these lengths.
    [Theory]
    [InlineData(0.3, 0.07)]
    [InlineData(0.5, 0.03)]
    [InlineData(0.7, 0.07)]
    [InlineData(0.85, 0.12)]
    public void Fractional_noise_gives_back_its_exponent(double hurst, double rangeTolerance)
    {
        double[][] noises = [.. Enumerable.Range(0, 6).Select(seed => FractionalNoise(hurst, 2048, seed))];
        Assert.Equal(hurst, noises.Average(noise => ScalingExponent.Hurst(noise)), rangeTolerance);
        Assert.Equal(hurst, noises.Average(noise => ScalingExponent.Dfa(noise)), 0.05);
        Assert.Equal(2 - hurst, noises.Average(noise => HiguchiDimension.Compute(RunningSum(noise))), 0.03);
    }

    [Fact]
    public void Higuchi_levels_off_at_once_for_noise_and_late_for_a_tone()
    {
        Assert.InRange(HiguchiDimension.PlateauStep(Noise(20_000, seed: 1)), 6, 8);
        Assert.InRange(
            HiguchiDimension.PlateauStep([.. Tone(1, 70, 3000).Zip(Noise(3000, seed: 1), (a, b) => a + 0.05 * b)]), 10, 64);
        Assert.Equal(1, HiguchiDimension.Compute(Tone(1, 1000, 3000)), 0.01);
    }

    [Fact]
    public void Gain_and_offset_change_nothing()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            double[] noise = Noise(100 + 37 * seed, seed);
            Assert.Equal(All(noise), All([.. noise.Select(value => 1e4 - 30 * value)]), (a, b) => Math.Abs(a - b) < 1e-8);
        }
    }

    [Fact]
    public void A_series_without_an_answer_gives_NaN()
    {
        double[][] series = [[], Noise(15, seed: 2), [.. Enumerable.Repeat(0.1, 500)], [.. Noise(500, seed: 2), double.NaN]];
        Assert.All(series.SelectMany(All), value => Assert.Equal(double.NaN, value));
    }

    private static double[] All(double[] series) =>
        [HiguchiDimension.Compute(series), ScalingExponent.Hurst(series), ScalingExponent.Dfa(series)];
}
