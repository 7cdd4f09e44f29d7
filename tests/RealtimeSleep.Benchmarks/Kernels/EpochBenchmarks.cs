using BenchmarkDotNet.Attributes;
using RealtimeSleep.Signals.Entropy;
using RealtimeSleep.Signals.Fractals;
using RealtimeSleep.Signals.Modes;

namespace RealtimeSleep.Benchmarks.Kernels;

/// <summary>One 30-s epoch of one channel at 125 Hz.</summary>
[MemoryDiagnoser]
public class EpochBenchmarks
{
    private readonly double[] _epoch = NoiseEeg.Make(3750);
    private readonly EmpiricalModes _modes = new(3750);

    [Benchmark]
    public double SampEn() => TemplateEntropy.Sample(_epoch);

    [Benchmark]
    public double SampEnPortable() => TemplateEntropy.Sample(_epoch, 2, TemplateEntropy.Tolerance(_epoch, 0.2), Kernel.Portable);

    [Benchmark]
    public double SampEnPlain() => TemplateEntropy.Sample(_epoch, 2, TemplateEntropy.Tolerance(_epoch, 0.2), Kernel.Plain);

    [Benchmark]
    public double ApEn() => TemplateEntropy.Approximate(_epoch);

    [Benchmark]
    public double MultiscaleDeltaArea() => MultiscaleEntropy.BandArea(_epoch, 125, 0.5, 4);

    [Benchmark]
    public double Higuchi() => HiguchiDimension.Compute(_epoch);

    [Benchmark]
    public double Hurst() => ScalingExponent.Hurst(_epoch);

    [Benchmark]
    public double Dfa() => ScalingExponent.Dfa(_epoch);

    [Benchmark]
    public void Emd() => _modes.Decompose(_epoch);
}
