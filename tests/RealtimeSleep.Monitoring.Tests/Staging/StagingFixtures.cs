using System.Reactive.Linq;
using MathNet.Numerics.Distributions;
using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Monitoring.Sources;
using RealtimeSleep.Monitoring.Staging;
using RealtimeSleep.Monitoring.Timing;
using RealtimeSleep.Recordings;

namespace RealtimeSleep.Monitoring.Tests.Staging;

internal static class StagingFixtures
{
    public const int RateHz = 256;

    /// <summary>Noise that falls with frequency as EEG does, and a rhythm on top: alpha unless told otherwise.</summary>
    public static double[] Eeg(int seconds, int seed = 1, double rhythmHz = 10, double rhythmMicrovolts = 15)
    {
        double background = 0;
        return [.. Noise(seconds, 3, seed).Zip(Tone(seconds, rhythmHz, rhythmMicrovolts), (step, wave) =>
            wave + (background = 0.97 * background + step))];
    }

    public static double[] Noise(int seconds, double microvolts, int seed = 2) =>
        [.. Normal.Samples(new Random(seed), 0, microvolts).Take(seconds * RateHz)];

    public static double[] Tone(int seconds, double hz, double microvolts, int rateHz = RateHz) =>
        [.. Enumerable.Range(0, seconds * rateHz).Select(i => microvolts * Math.Sin(Math.Tau * hz * i / rateHz))];

    public static double[] Plus(this double[] one, double[] other) => [.. one.Zip(other, (a, b) => a + b)];

    public static Moment[] Seconds(double[] left, double[]? right = null, int rateHz = RateHz) =>
    [
        .. from second in Enumerable.Range(0, left.Length / rateHz)
           let leftPart = new EegChannel("F3", left.AsMemory(second * rateHz, rateHz))
           let rightPart = right is null ? null : new EegChannel("F4", right.AsMemory(second * rateHz, rateHz))
           select new Moment(second + 1) { Eeg = new EegBlock(rateHz, leftPart, rightPart, FollowsGap: second == 0) },
    ];

    public static List<Moment> Run(this IEnumerable<Moment> moments, Func<IObservable<Moment>, IObservable<Moment>> pipeline) =>
        [.. pipeline(moments.ToObservable()).ToList().Wait()];

    public static List<StagingEpoch> Epochs(this IEnumerable<Moment> moments) =>
        [.. moments.Run(CutEpochsOperator.CutEpochs).Select(moment => moment.Epoch).OfType<StagingEpoch>()];

    public static List<StageEvent> StagedLive(this IEnumerable<StagingEpoch> epochs, NightSoFar? night = null) =>
    [
        .. epochs.Select((epoch, index) => new Moment(30 * (index + 1)) { Epoch = epoch })
            .Run(moments => moments.StageEpochs(night ?? NightSoFar.Nothing))
            .Select(moment => moment.Find<StageEvent>()!),
    ];

    public static IReadOnlyList<SleepStage> Stages(this IReadOnlyList<StagingEpoch> epochs, bool live) =>
        live ? [.. epochs.StagedLive().Select(staged => staged.Stage)] : MorningStager.Score(epochs);

    public static List<Moment> Recorded(string sharedPath)
    {
        using var recording = Recording.Open(Prerequisites.Shared($"data/{sharedPath}"));
        return [.. RecordingSource.Read(recording).ToMoments().ToList().Wait()];
    }
}
