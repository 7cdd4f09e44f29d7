using System.Reactive.Linq;
using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Monitoring.Heart;
using RealtimeSleep.Monitoring.Timing;

namespace RealtimeSleep.Monitoring.Tests.Heart;

/// <summary>Builds moments that hold heart blocks, and runs the operator on them.</summary>
internal static class HeartNight
{
    public const int RateHz = 130;

    public static IEnumerable<HeartBlock> Waveform(HeartSource source, int fromSecond, int seconds, double beatsPerMinute = 66)
    {
        double[] beats = SyntheticHeart.BeatTimes(seconds, beatsPerMinute);
        Func<double[], double, double, double[]> draw = source == HeartSource.Ecg
            ? (times, rateHz, length) => SyntheticHeart.Ecg(times, rateHz, length)
            : SyntheticHeart.Ppg;
        return Blocks(source, fromSecond, draw(beats, RateHz, seconds));
    }

    public static IEnumerable<HeartBlock> Blocks(HeartSource source, int fromSecond, double[] samples) =>
        samples.Chunk(RateHz).Select((second, i) => new HeartBlock(source, RateHz, fromSecond + i, second, FollowsGap: i == 0));

    public static IEnumerable<HeartBlock> Intervals(IEnumerable<(double Arrival, double Value)> sent, string unit = "") =>
        sent.Select((each, i) => new HeartBlock(HeartSource.Rr, 0, each.Arrival, new[] { each.Value }, FollowsGap: i == 0)
        {
            ArrivalSeconds = new[] { each.Arrival },
            Unit = unit,
        });

    /// <summary>Each block falls due 2 s after the second that holds it, as in the pipeline.</summary>
    public static Moment[] Moments(IEnumerable<HeartBlock> blocks, int seconds)
    {
        ILookup<int, HeartBlock> due = blocks.ToLookup(block => (int)block.StartSeconds + 3);
        return [.. Enumerable.Range(1, seconds).Select(time => new Moment(time) { Heart = [.. due[time]] })];
    }

    public static Moment[] Track(IEnumerable<HeartBlock> blocks, int seconds) =>
        Moments(blocks, seconds).ToObservable().TrackHeart().ToArray().Wait();

    public static HeartEvent At(this Moment[] moments, int time) => moments[time - 1].Find<HeartEvent>();
}
