using RealtimeSleep.Signals.Heart;

namespace RealtimeSleep.Signals.Tests.Heart;

public class EcgBeatDetectorTests
{
    private const double RateHz = 250;

    private static readonly double[] Truth = SyntheticHeart.BeatTimes(60);

    [Fact]
    public void Every_beat_is_found_from_the_first_to_the_last()
    {
        List<Beat> beats = Find(SyntheticHeart.Ecg(Truth, RateHz, Truth[^1] + 0.08));

        Beats.AssertFound(Truth, beats, 0.003);
        Assert.All(beats, beat => Assert.True(beat.IsReliable));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(30)]
    public void An_inverted_lead_gives_the_same_beats_also_when_it_turns_mid_night(double fromSeconds)
    {
        double[] signal = SyntheticHeart.Ecg(Truth, RateHz, 60);

        List<Beat> beats = Find([.. signal.Select((value, i) => i >= fromSeconds * RateHz ? -value : value)]);

        Beats.AssertFound(Find(signal).Times(), beats, 0.0005);
    }

    [Theory]
    [InlineData(1.3, 0.025)]
    [InlineData(1.3, 0.04)]
    [InlineData(1.3, 0.06)]
    [InlineData(-1.3, 0.03)]
    public void T_waves_taller_than_R_are_not_beats(double height, double widthSeconds) =>
        Beats.AssertFound(Truth, Find(SyntheticHeart.Ecg(Truth, RateHz, 60, height, widthSeconds)), 0.003);

    [Theory]
    [InlineData(50)]
    [InlineData(60)]
    public void Mains_hum_and_wander_larger_than_the_beats_move_none(double mainsHz)
    {
        double[] signal = SyntheticHeart.Ecg(Truth, RateHz, 60);
        for (int i = 0; i < signal.Length; i++)
            signal[i] += (3 * Math.Sin(Math.Tau * mainsHz * i / RateHz)) + (5 * Math.Sin(Math.Tau * 0.3 * i / RateHz));

        Beats.AssertFound(Truth.Within(2, 58), Find(signal), 0.003);
    }

    [Fact]
    public void Premature_beats_are_kept_and_pauses_are_left_empty()
    {
        double[] truth = [.. Truth.Where(time => time is (< 20 or > 22) and (< 40 or > 45.5)).Append(Truth[10] + 0.42).Order()];

        Beats.AssertFound(truth, Find(SyntheticHeart.Ecg(truth, RateHz, 60)), 0.003);
    }

    private static List<Beat> Find(double[] signal) => new EcgBeatDetector(RateHz).Find(signal);
}
