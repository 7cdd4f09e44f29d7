using RealtimeSleep.Monitoring.Sources.Live;

namespace RealtimeSleep.Monitoring.Tests.Sources.Live;

public sealed class StampMapperTests
{
    private readonly SourceTimeline _timeline = new();

    [Fact]
    public void The_correction_puts_another_computers_stamps_on_our_clock() =>
        Assert.Equal(99.5, Map(Mapper(), 5099.5, now: 100, correction: -5000));

    [Fact]
    public void Two_streams_on_one_foreign_clock_keep_their_distance()
    {
        double first = Map(Mapper(), 1.8e9, now: 100.3);
        Assert.Equal(0.25, Map(Mapper(), 1.8e9 + 0.25, now: 101) - first, 1e-6);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(9000)]
    public void Sped_up_streams_keep_their_gaps_and_their_distance_even_if_joined_late(double firstStamp)
    {
        StampMapper eeg = Mapper();
        double shift = Map(eeg, firstStamp, now: 100) - firstStamp;
        for (int second = 1; second < 3000; second++)
        {
            double stamp = firstStamp + second + (second > 500 ? 600 : 0);
            Assert.Equal(stamp + shift, Map(eeg, stamp, now: 100 + (second / 100.0)));
        }

        Assert.Equal(firstStamp + 3700 + shift, Map(Mapper(openedAt: 130), firstStamp + 3700, now: 130));
    }

    [Theory]
    [InlineData(256.03)]
    [InlineData(255.97)]
    public void Stamps_counted_at_the_declared_rate_stay_with_the_clock_for_eight_hours(double trueRateHz)
    {
        StampMapper mapper = Mapper();
        var random = new Random(1);
        for (int second = 0; second < 8 * 3600; second++)
        {
            double sampledAt = 100 + (second * 256 / trueRateHz);
            Assert.Equal(sampledAt, Map(mapper, 100 + second, now: sampledAt + (0.04 * random.NextDouble())), 0.15);
        }
    }

    [Theory]
    [InlineData(1, 0.77)]
    [InlineData(1.1, 0)]
    public void Only_a_stream_in_real_time_is_slept_on_and_only_until_just_before_the_needed_sample(double speed, double spare)
    {
        StampMapper mapper = Mapper();
        for (int second = 0; second <= 12; second++)
            Map(mapper, 100 + second, now: 100.2 + (second / speed));
        double now = 100.2 + (12 / speed);
        Assert.Equal(spare, mapper.SpareSeconds(neededStamp: 112.8, now), 1e-6);
        Assert.Equal(0, mapper.SpareSeconds(neededStamp: 112.02, now));
        Assert.Equal(0, mapper.SpareSeconds(neededStamp: double.NaN, now));
    }

    private static double Map(StampMapper mapper, double stamp, double now, double correction = 0)
    {
        double[] stamps = [stamp];
        mapper.Map(stamps, correction, now);
        return stamps[0];
    }

    private StampMapper Mapper(double openedAt = 100) => new(_timeline, rateHz: 1, openedAt);
}
