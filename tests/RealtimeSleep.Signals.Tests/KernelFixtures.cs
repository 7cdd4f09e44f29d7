using System.Text.Json;
using MathNet.Numerics.Distributions;

namespace RealtimeSleep.Signals.Tests;

/// <summary>Signals with known answers, and the values that established tools give for real ones.</summary>
internal static class KernelFixtures
{
    public static JsonElement[] Reference(string section) =>
        [.. JsonElement.Parse(File.ReadAllText(Prerequisites.Shared("reference/features.json"))).GetProperty(section)
            .EnumerateArray()];

    public static double[] Numbers(this JsonElement entry, string name) =>
        [.. entry.GetProperty(name).EnumerateArray().Select(value => value.GetDouble())];

    public static double Number(this JsonElement entry, string name) => entry.GetProperty(name).GetDouble();

    public static void AssertRelative(double expected, double actual, double tolerance) =>
        Assert.Equal(expected, actual, Math.Abs(double.IsNaN(expected) ? 0 : expected) * tolerance);

    public static double[] Tone(double hz, double rateHz, int count, double amplitude = 1) =>
        [.. Enumerable.Range(0, count).Select(i => amplitude * Math.Sin(Math.Tau * hz * i / rateHz))];

    public static double[] Noise(int count, int seed) => [.. Normal.Samples(new Random(seed), 0, 1).Take(count)];

    public static double[] RunningSum(double[] steps)
    {
        double position = 0;
        return [.. steps.Select(step => position += step)];
    }

    /// <summary>Exact fractional Gaussian noise, by Hosking's recursion.</summary>
    public static double[] FractionalNoise(double hurst, int count, int seed)
    {
        double Power(int lag) => Math.Pow(Math.Abs(lag), 2 * hurst);
        double[] covariance = [.. Enumerable.Range(0, count).Select(k => (Power(k + 1) - 2 * Power(k) + Power(k - 1)) / 2)];
        double[] series = Noise(count, seed), weights = new double[count], previous = new double[count];
        double variance = 1;
        for (int n = 1; n < count; n++)
        {
            (weights, previous) = (previous, weights);
            double reflection = covariance[n];
            for (int k = 1; k < n; k++)
                reflection -= previous[k] * covariance[n - k];
            weights[n] = reflection /= variance;
            variance *= 1 - reflection * reflection;
            series[n] = series[n] * Math.Sqrt(variance) + reflection * series[0];
            for (int k = 1; k < n; k++)
                series[n] += (weights[k] = previous[k] - reflection * previous[n - k]) * series[n - k];
        }
        return series;
    }

    /// <summary>The bytes that a call allocates once it is warm: the least of a few, as the shared pool may be trimmed.</summary>
    public static long AllocatedBytes(Action action) => Enumerable.Range(0, 4).Min(_ =>
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    });
}
