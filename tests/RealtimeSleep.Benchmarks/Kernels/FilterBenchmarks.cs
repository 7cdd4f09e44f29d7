using BenchmarkDotNet.Attributes;
using RealtimeSleep.Signals.Filters;

namespace RealtimeSleep.Benchmarks.Kernels;

/// <summary>One second of one channel, from the source's rate to band-passed EEG at 125 Hz.</summary>
[MemoryDiagnoser]
public class FilterBenchmarks
{
    private readonly IirFilter _bandPass = IirFilter.BandPass(4, 1, 35, 125);
    private readonly double[] _output = new double[126];
    private double[] _second;
    private Resampler _resampler;

    [Params(125, 256, 499.73, 500, 5000)]
    public double InputHz { get; set; }

    [GlobalSetup]
    public void Prepare() => (_second, _resampler) = (NoiseEeg.Make((int)InputHz), new Resampler(InputHz, 125));

    [Benchmark]
    public void ResampleAndFilter() => _bandPass.Process(_output.AsSpan(0, _resampler.Process(_second, _output)));
}
