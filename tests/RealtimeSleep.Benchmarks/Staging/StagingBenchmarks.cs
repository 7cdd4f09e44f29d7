using System.Reactive.Linq;
using BenchmarkDotNet.Attributes;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Staging;
using RealtimeSleep.Monitoring.Timing;
using RealtimeSleep.Signals.Staging;

namespace RealtimeSleep.Benchmarks.Staging;

/// <summary>The cost of staging 8 h of two channels at 500 Hz, part by part.</summary>
[MemoryDiagnoser]
public class StagingBenchmarks
{
    private const int RateHz = 500;
    private const int NightSeconds = 8 * 3600;
    private const int DistinctSeconds = 90;

    private readonly double[] _samples = RedNoise(DistinctSeconds * RateHz);
    private Moment[] _seconds = [];
    private Moment[] _epochEnds = [];

    [GlobalSetup]
    public void CutTheNight()
    {
        EegChannel Channel(int second) => new("EEG", _samples.AsMemory(second % DistinctSeconds * RateHz, RateHz));
        _seconds = [.. Enumerable.Range(1, NightSeconds).Select(time =>
            new Moment(time) { Eeg = new EegBlock(RateHz, Channel(time), Channel(time + 40), FollowsGap: time == 1) })];
        _epochEnds = [.. _seconds.ToObservable().CutEpochs().Where(moment => moment.Epoch is not null).ToEnumerable()];
    }

    [Benchmark]
    public double[] OneRow() => StagingTable.Row(_samples.AsSpan(0, StagingTable.EpochSamples));

    [Benchmark]
    public int CutNight() => _seconds.ToObservable().CutEpochs().Count().Wait();

    [Benchmark]
    public int StageNightLive() => _epochEnds.ToObservable().StageEpochs().TrackSleep().Count().Wait();

    [Benchmark]
    public int StageNightInTheMorning() => MorningStager.Score([.. _epochEnds.Select(moment => moment.Epoch!)]).Count;

    private static double[] RedNoise(int count)
    {
        var random = new Random(1);
        double value = 0;
        return [.. Enumerable.Range(0, count).Select(_ => value = 0.98 * value + 10 * (random.NextDouble() - 0.5))];
    }
}
