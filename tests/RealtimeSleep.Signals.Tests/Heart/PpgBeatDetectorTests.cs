using RealtimeSleep.Signals.Heart;

namespace RealtimeSleep.Signals.Tests.Heart;

public class PpgBeatDetectorTests
{
    private const double RateHz = 64;

    private static readonly double[] Truth = SyntheticHeart.BeatTimes(60);

    [Theory]
    [InlineData(0)]
    [InlineData(double.NaN)]
    public void Lost_packets_of_light_counts_are_bridged(double lostValue)
    {
        double[] counts = Counts();
        var random = new Random(1);
        for (int packet = 1; packet < counts.Length / 6; packet++)
        {
            if (random.NextDouble() < 0.05)
                counts.AsSpan(6 * packet, 6).Fill(lostValue);
        }

        Beats.AssertFound(Truth.Within(5), new PpgBeatDetector(RateHz).Find(counts), 0.05);
    }

    [Fact]
    public void Breathing_that_is_larger_than_the_pulse_moves_no_beat()
    {
        double[] counts = [.. Counts().Select((count, i) => count + (300 * Math.Sin(Math.Tau * 0.22 * i / RateHz)))];

        Beats.AssertFound(Truth.Within(5), new PpgBeatDetector(RateHz).Find(counts), 0.01);
    }

    private static double[] Counts() =>
        [.. SyntheticHeart.Ppg(Truth, RateHz, 60).Select(value => Math.Round(1e5 - (200 * value)))];
}
