using BenchmarkDotNet.Attributes;
using RealtimeSleep.Signals.Entropy;
using RealtimeSleep.Signals.Markers;
using RealtimeSleep.Signals.Spectra;

namespace RealtimeSleep.Benchmarks.Kernels;

/// <summary>One 5-s window of one channel.</summary>
[MemoryDiagnoser]
public class WindowBenchmarks
{
    private readonly double[] _window = NoiseEeg.Make(WindowAnalyzer.WindowSamples);
    private readonly WindowAnalyzer _analyzer = new();
    private readonly Welch _welch = new(125, 62, 125);
    private readonly Periodogram _periodogram = new(625, 1251, 300);

    [Benchmark]
    public WindowMarkers AllMarkers() => _analyzer.Analyze(_window);

    [Benchmark]
    public double FuzzEn() => FuzzyEntropy.Compute(_window, WindowAnalyzer.FuzzEnDelay);

    [Benchmark]
    public double FuzzEnPortable() => FuzzyEntropy.Compute(_window, WindowAnalyzer.FuzzEnDelay, Kernel.Portable);

    [Benchmark]
    public double FuzzEnPlain() => FuzzyEntropy.Compute(_window, WindowAnalyzer.FuzzEnDelay, Kernel.Plain);

    [Benchmark]
    public double Welch() => _welch.Density(_window)[10];

    [Benchmark]
    public double Periodogram() => _periodogram.Compute(_window)[100];
}
