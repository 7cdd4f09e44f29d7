using System.Xml.Linq;
using RealtimeSleep.Lsl;
using RealtimeSleep.Monitoring.Events;
using static RealtimeSleep.Monitoring.Tests.Sources.Live.Wearer;

namespace RealtimeSleep.Monitoring.Tests.Sources.Live;

/// <summary>Each known heart program, through an outlet with its habits, beside a headband.</summary>
public sealed class HeartStrapTests : IDisposable
{
    private readonly Bedroom _room = new();

    public void Dispose() => _room.Dispose();

    [Fact]
    public async Task A_Polar_H10_stamps_half_a_second_of_samples_alike_and_has_a_name_for_a_label()
    {
        var info = new StreamInfo("PolarBand", "ECG", 1, 130)
        {
            SourceId = "myuid2424",
            Description =
                XElement.Parse("<desc><channels><channel><name>ECG</name><unit>microvolts</unit></channel></channels></desc>"),
        };
        await Run(new Sender(info, t => [Ecg(t)]) { Burst = 73, Stamping = Stamping.AtPush });
        _room.AssertHeart(HeartSource.Ecg);
        Assert.InRange(_room.Events<HeartEvent>()[^1].Rmssd.Value, 0, 8);
        Assert.Contains("ECG from ECG", await _room.Told("Polar H10"));
    }

    [Theory]
    [InlineData(1000)]
    [InlineData(1024)]
    public async Task RR_markers_come_in_ms_or_in_ticks_under_one_name(double perSecond)
    {
        Sender rate = _room.Add(Beats(new StreamInfo("HR H10", "Markers", 1, 0, ChannelFormat.Whole32), _ => [Bpm]));
        await Run(
            Beats(new StreamInfo("RR H10", "Markers", 1, 0, ChannelFormat.Whole32), t => [Math.Round(Interval(t) * perSecond)]));
        _room.AssertHeart(HeartSource.Rr, toleranceBpm: 0.6);
        Assert.Equal(0, rate.Outlet.ConsumerCount);
    }

    [Fact]
    public async Task A_smartwatch_sends_seconds_at_a_fixed_rate_and_repeats_them()
    {
        await Run(new Sender(new StreamInfo("watch", "heart_ibi", 1, 4), t => [Interval(t - (t % (60 / Bpm)))]) { Burst = 1 });
        _room.AssertHeart(HeartSource.Rr);
    }

    [Fact]
    public async Task A_script_sends_the_rate_and_then_the_interval_with_zero_for_none()
    {
        await Run(
            Beats(new StreamInfo("HeartRate", "HR", 2, 0), t => [Bpm, Math.Round(t * Bpm / 30) % 2 == 0 ? 1000 * Interval(t) : 0])
            with
            { TrueRateHz = Bpm / 30 });
        _room.AssertHeart(HeartSource.Rr);
    }

    [Fact]
    public async Task A_strap_takes_over_from_the_pulse_and_hands_back_when_it_goes()
    {
        await Run(new Sender(Stream("Band", "PPG", 64, "", "PPG"), t => [Ppg(t)]));
        _room.AssertHeart(HeartSource.Ppg);
        Sender strap = _room.Add(Strap());
        await Bedroom.Connected(strap);
        await _room.Play(80);
        _room.AssertHeart(HeartSource.Ecg);
        _room.Remove(strap);
        await _room.Play(90);
        _room.AssertHeart(HeartSource.Ppg);
        _room.AssertNoGap();
    }

    private static Sender Beats(StreamInfo info, Func<double, double[]> sample) =>
        new(info, sample) { TrueRateHz = Bpm / 60, Burst = 1, Stamping = Stamping.AtPush };

    private async Task Run(Sender heart)
    {
        await _room.Monitor(_room.Add(Headband()), _room.Add(heart));
        await _room.Play(100);
        _room.AssertEeg("F3", "F4");
    }
}
