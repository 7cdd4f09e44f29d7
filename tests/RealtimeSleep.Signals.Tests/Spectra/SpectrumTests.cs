using System.Numerics;
using RealtimeSleep.Signals.Spectra;
using static RealtimeSleep.Signals.Tests.KernelFixtures;

namespace RealtimeSleep.Signals.Tests.Spectra;

public class SpectrumTests
{
    [Fact]
    public void Welch_matches_SciPy_on_real_EEG()
    {
        foreach (var window in Reference("windows"))
        {
            double[] density = [.. new Welch(125, 62, 125).Density(window.Numbers("microvolts"))];
            Assert.Equal(window.Numbers("psd"), density, (a, b) => Math.Abs(a / b - 1) < 1e-7);
        }
    }

    [Theory]
    [InlineData(125, 62, 625)]
    [InlineData(125, 62, 125)]
    [InlineData(16, 4, 150)]
    public void Welch_equals_its_definition(int length, int overlap, int count)
    {
        double[] samples = [.. Noise(count, seed: count).Select(value => value + 7)];
        double[] hann = [.. Enumerable.Range(0, length).Select(n => Math.Pow(Math.Sin(Math.PI * n / length), 2))];
        double[][] segments =
        [
            .. from index in Enumerable.Range(0, (count - overlap) / (length - overlap))
               let segment = samples.Skip(index * (length - overlap)).Take(length).ToArray()
               select segment.Zip(hann, (value, weight) => (value - segment.Average()) * weight).ToArray(),
        ];

        double[] density = [.. new Welch(length, overlap, rateHz: 50).Density(samples)];

        Assert.Equal(length / 2 + 1, density.Length);
        for (int bin = 0; bin < density.Length; bin++)
        {
            int sides = bin == 0 || 2 * bin == length ? 1 : 2;
            AssertRelative(
                sides * segments.Average(s => Power(s, bin, length)) / (50 * hann.Sum(w => w * w)), density[bin], 1e-9);
        }
    }

    [Theory]
    [InlineData(625, 1251, 300)]
    [InlineData(100, 100, 51)]
    [InlineData(33, 64, 32)]
    [InlineData(2, 3, 2)]
    public void The_periodogram_equals_a_direct_DFT(int count, int dftLength, int bins)
    {
        var periodogram = new Periodogram(count, dftLength, bins);
        foreach (double[] samples in new[] { Noise(count, seed: 1), Noise(count, seed: 2) })
        {
            double[] expected = [.. Enumerable.Range(0, bins).Select(bin => Power(samples, bin, dftLength))];
            Assert.Equal(expected, periodogram.Compute(samples).ToArray(), (a, b) => Math.Abs(a / b - 1) < 1e-9);
        }
    }

    private static double Power(double[] samples, int bin, int length) => Math.Pow(
        samples.Select((value, n) => Complex.FromPolarCoordinates(value, -Math.Tau * n * bin / length)).Aggregate(Complex.Add)
            .Magnitude,
        2);
}
