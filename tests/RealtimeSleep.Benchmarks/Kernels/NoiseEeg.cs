using MathNet.Numerics.Distributions;
using RealtimeSleep.Signals.Filters;

namespace RealtimeSleep.Benchmarks.Kernels;

internal static class NoiseEeg
{
    /// <summary>Seeded noise in µV with the slope and band of EEG at 125 Hz.</summary>
    public static double[] Make(int count)
    {
        double[] samples = [.. Normal.Samples(new Random(1), 0, 40).Take(count)];
        IirFilter.LowPass(1, 6, 125).Process(samples);
        IirFilter.BandPass(4, 1, 35, 125).Process(samples);
        return samples;
    }
}
