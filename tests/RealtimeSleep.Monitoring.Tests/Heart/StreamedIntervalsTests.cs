using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Signals.Heart;
using static RealtimeSleep.Monitoring.Tests.Heart.HeartNight;

namespace RealtimeSleep.Monitoring.Tests.Heart;

public class StreamedIntervalsTests
{
    private static readonly double[] Beats = SyntheticHeart.BeatTimes(300);
    private static readonly HeartRateVariability Truth = HeartRateVariability.FromBeats(Beats);

    [Theory]
    [InlineData(1)]
    [InlineData(1000)]
    [InlineData(1024)]
    public void The_unit_is_worked_out_at_any_heart_rate_and_with_lost_packets(double perSecond)
    {
        for (int beatsPerMinute = 42; beatsPerMinute < 130; beatsPerMinute += 3)
        {
            var random = new Random(beatsPerMinute);
            double[] beats = SyntheticHeart.BeatTimes(300, beatsPerMinute);

            Moment[] night = Track(Intervals(Strap(beats, perSecond).Where(_ => random.NextDouble() > 0.01)), 300);

            Assert.Equal(1, night.At(300).HeartRate.Value / HeartRateVariability.FromBeats(beats).HeartRate.Value, 0.005);
        }
    }

    [Theory]
    [InlineData(1024, "1/1024 s")]
    [InlineData(1000, "Milliseconds")]
    [InlineData(1, "s")]
    [InlineData(1, "ms")]
    public void A_declared_unit_holds_from_the_start_unless_it_is_impossible(double perSecond, string unit) =>
        Assert.Equal(66, Track(Intervals(Strap(Beats, perSecond), unit), 35).At(35).HeartRate.Value, 0.4);

    [Fact]
    public void Intervals_that_arrive_in_packets_are_placed_at_their_beats() => AssertTrue(Strap(Beats, 1000));

    [Fact]
    public void Zeros_are_not_intervals() =>
        AssertTrue(Strap(Beats, 1000).SelectMany(sent => new[] { (sent.Arrival, 0), sent }));

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.5)]
    public void A_sender_that_repeats_its_last_interval_adds_no_beats(double everySeconds) =>
        AssertTrue(Enumerable.Range((int)(2 / everySeconds), (int)(298 / everySeconds)).Select(i =>
        {
            int last = Array.FindLastIndex(Beats, beat => beat <= i * everySeconds);
            return (i * everySeconds, Beats[last] - Beats[last - 1]);
        }));

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(1000)]
    public void Equal_intervals_for_which_there_was_time_are_beats(int runLength)
    {
        double time = 0;
        var sent = Enumerable.Range(0, 100).Select(i => 800.0 + (i / runLength % 2 * 40)).Select(ms => (time += ms / 1000, ms));

        Moment[] night = Track(Intervals([.. sent]), 90);

        Assert.InRange(night.Sum(moment => moment.Beats.Count), 98, 100);
    }

    [Fact]
    public void Nonsense_is_dropped_and_silence_goes_stale()
    {
        var sent = Strap(Beats, 1000).Where(each => each.Arrival is < 100 or > 200)
            .Select((each, i) => i % 25 == 0 ? (each.Arrival, i % 2 == 0 ? -1 : 65_535) : each);

        Moment[] night = Track(Intervals(sent), 300);

        Assert.Equal(new HeartEvent(150, HeartSource.Rr), night.At(150));
        Assert.Equal(Truth.Rmssd.Value, night.At(300).Rmssd.Value, 2.0);
        Assert.Equal(0, night.At(300).Corrected);
    }

    /// <summary>As a Bluetooth strap sends them: the intervals so far, about once a second, a little late.</summary>
    private static IEnumerable<(double Arrival, double Value)> Strap(double[] beats, double perSecond) =>
        beats.Zip(beats.Skip(1), (first, second) => (
            Math.Ceiling(second) + 0.1 + (0.05 * Math.Sin(Math.Ceiling(second) * 37)),
            perSecond == 1 ? second - first : Math.Round((second - first) * perSecond)));

    private static void AssertTrue(IEnumerable<(double Arrival, double Value)> sent)
    {
        HeartEvent last = Track(Intervals(sent), 300).At(300);

        Assert.Equal(Truth.HeartRate.Value, last.HeartRate.Value, 0.1);
        Assert.Equal(Truth.Rmssd.Value, last.Rmssd.Value, 0.5);
        Assert.Equal(1, last.Hf.Value / Truth.Hf.Value, 0.05);
    }
}
