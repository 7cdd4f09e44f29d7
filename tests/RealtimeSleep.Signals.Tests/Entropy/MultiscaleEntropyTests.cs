using MathNet.Numerics;
using RealtimeSleep.Signals.Entropy;
using static RealtimeSleep.Signals.Tests.KernelFixtures;

namespace RealtimeSleep.Signals.Tests.Entropy;

public class MultiscaleEntropyTests
{
    [Fact]
    public void Real_epochs_match_the_reference() => Assert.All(Reference("epochs"), epoch =>
        Assert.Equal(epoch.Numbers("mse"), Curve(epoch.Numbers("microvolts"), 10), (a, b) => Math.Abs(a / b - 1) < 1e-3));

    // Block means of white noise have the SD 1 / √τ, while the tolerance stays.
    [Fact]
    public void White_noise_falls_with_scale_as_theory_says()
    {
        double[] curve = Curve(Noise(30_000, seed: 1), 10);
        for (int scale = 1; scale <= 10; scale++)
            Assert.Equal(-Math.Log(SpecialFunctions.Erf(0.075 * Math.Sqrt(scale))), curve[scale - 1], 0.05);
    }

    [Fact]
    public void The_area_is_by_trapezoids_and_bridges_unknown_scales()
    {
        Assert.Equal(1.5 + 3, MultiscaleEntropy.Area([1, 2, 4]), 1e-12);
        Assert.Equal(1.5 + 2.5 + 2.5, MultiscaleEntropy.Area([1, double.NaN, 3, double.NaN]), 1e-12);
        Assert.Equal(double.NaN, MultiscaleEntropy.Area([double.NaN, double.NaN]));
    }

    [Fact]
    public void A_band_takes_the_scales_whose_frequency_lies_in_it()
    {
        double[] noise = Noise(3000, seed: 2), curve = Curve(noise, 100);
        Assert.Equal(MultiscaleEntropy.Area(curve.AsSpan(3..6)), MultiscaleEntropy.BandArea(noise, 100, 8, 13));
        Assert.Equal(MultiscaleEntropy.Area(curve.AsSpan(12..100)), MultiscaleEntropy.BandArea(noise, 100, 0.5, 4));
        Assert.Equal(double.NaN, MultiscaleEntropy.BandArea(noise, 100, 30, 45));
    }

    private static double[] Curve(double[] samples, int scales)
    {
        var curve = new double[scales];
        MultiscaleEntropy.Compute(samples, curve);
        return curve;
    }
}
