using BenchmarkDotNet.Attributes;
using RealtimeSleep.Signals.Heart;

namespace RealtimeSleep.Benchmarks.Heart;

[MemoryDiagnoser]
public class HeartBenchmarks
{
    private const int Seconds = 30 * 60;
    private const double EcgRateHz = 360;
    private const double PpgRateHz = 64;

    private readonly double[] _ecg = Beating(EcgRateHz, 0.01, 0.04);
    private readonly double[] _ppg = Beating(PpgRateHz, 0.07, 0.12);
    private readonly EcgBeatDetector _ecgDetector = new(EcgRateHz);
    private readonly PpgBeatDetector _ppgDetector = new(PpgRateHz);
    private readonly List<Beat> _beats = [];
    private readonly RrInterval[] _fiveMinutes =
        RrSeries.FromBeats([.. Enumerable.Range(0, 375).Select(beat => (0.8 * beat) + (0.04 * Math.Sin(beat)))]);

    [Benchmark]
    public int EcgHalfHour() => Detect(_ecgDetector, _ecg);

    [Benchmark]
    public int PpgHalfHour() => Detect(_ppgDetector, _ppg);

    [Benchmark]
    public HeartRateVariability HrvFiveMinutes() => HeartRateVariability.FromIntervals(_fiveMinutes);

    /// <summary>75 beats a minute, each a main wave and a lower, later one, in noise.</summary>
    private static double[] Beating(double rateHz, double mainWidthSeconds, double laterWidthSeconds)
    {
        var random = new Random(1);
        static double Wave(double seconds, double width) => Math.Exp(-0.5 * seconds * seconds / (width * width));
        return [.. Enumerable.Range(0, (int)(Seconds * rateHz)).Select(i => i / rateHz % 0.8).Select(phase =>
            Wave(phase - 0.2, mainWidthSeconds) + (0.3 * Wave(phase - 0.46, laterWidthSeconds)) + (0.05 * random.NextDouble()))];
    }

    private int Detect(IBeatDetector detector, double[] samples)
    {
        _beats.Clear();
        detector.Process(samples, _beats);
        detector.Complete(_beats);
        return _beats.Count;
    }
}
