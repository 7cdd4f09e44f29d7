using Microsoft.Reactive.Testing;
using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Monitoring.Heart;
using RealtimeSleep.Signals.Heart;
using static RealtimeSleep.Monitoring.Tests.Heart.HeartNight;

namespace RealtimeSleep.Monitoring.Tests.Heart;

public class TrackHeartTests : ReactiveTest
{
    [Theory]
    [InlineData(HeartSource.Ecg)]
    [InlineData(HeartSource.Ppg)]
    public void Measures_appear_as_the_window_grows_and_match_the_true_beats(HeartSource source)
    {
        Moment[] night = Track(Waveform(source, 10, 300), 310);

        Assert.Equal(Enumerable.Range(3, 60).Select(i => 5 * i), night.Where(m => !m.Events.IsEmpty).Select(m => m.Time));
        Assert.Equal(new HeartEvent(40, source), night.At(40));
        Assert.NotNull(night.At(50).Rmssd);
        Assert.Null(night.At(130).LfHf);
        Assert.NotNull(night.At(140).LfHf);
        var truth = HeartRateVariability.FromBeats(SyntheticHeart.BeatTimes(300));
        Assert.Equal(truth.HeartRate.Value, night.At(310).HeartRate.Value, 0.1);
        Assert.Equal(truth.Rmssd.Value, night.At(310).Rmssd.Value, 1.0);
        Assert.Equal(1, night.At(310).Hf.Value / truth.Hf.Value, 0.05);
    }

    [Fact]
    public void Beats_are_placed_by_the_senders_clock_and_measured_by_sample_count()
    {
        var slipping = Waveform(HeartSource.Ecg, 0, 60).Select(block => block with { StartSeconds = 1.01 * block.StartSeconds });
        double[] truth = SyntheticHeart.BeatTimes(60);

        var beats = Track(slipping, 65).SelectMany(moment => moment.Beats).ToArray();

        Assert.InRange(beats.Length, 62, 65);
        Assert.All(beats, (beat, i) =>
        {
            Assert.Equal(1.01 * truth[i + 1], beat.Seconds, 0.03);
            Assert.Equal(1000 * (truth[i + 1] - truth[i]), beat.IntervalMs, 2.0);
        });
    }

    [Fact]
    public void Measures_go_stale_without_beats_and_return_with_them_and_the_gap_is_no_interval()
    {
        Moment[] night = Track([.. Waveform(HeartSource.Ecg, 0, 60), .. Waveform(HeartSource.Ecg, 100, 30)], 130);

        Assert.NotNull(night.At(60).HeartRate);
        Assert.Equal(new HeartEvent(70, HeartSource.Ecg), night.At(70));
        Assert.Equal(66, night.At(110).HeartRate.Value, 0.5);
        Assert.Equal(0, night.At(130).Corrected);
        Assert.All(night.SelectMany(moment => moment.Beats), beat => Assert.InRange(beat.IntervalMs, 850, 970));
    }

    [Fact]
    public void Another_kind_of_source_starts_a_new_window()
    {
        Moment[] night = Track([.. Waveform(HeartSource.Ecg, 0, 60), .. Waveform(HeartSource.Ppg, 60, 60, 90)], 120);

        Assert.Equal(new HeartEvent(75, HeartSource.Ppg), night.At(75));
        Assert.Equal(90, night.At(120).HeartRate.Value, 0.5);
    }

    [Theory]
    [InlineData(HeartSource.Ecg)]
    [InlineData(HeartSource.Ppg)]
    public void Bursts_of_noise_do_not_become_variability(HeartSource source)
    {
        double[] clean = [.. Waveform(source, 0, 200).SelectMany(block => block.Values.ToArray())];
        double[] noise = SyntheticHeart.Noise(clean.Length, 1.5);
        double[] noisy = [.. clean.Select((value, i) => value + (i / RateHz % 20 >= 17 ? noise[i] : 0))];

        HeartEvent last = Track(Blocks(source, 0, noisy), 195).At(195);

        Assert.Equal(HeartRateVariability.FromBeats(SyntheticHeart.BeatTimes(200)).Rmssd.Value, last.Rmssd.Value, 4.0);
    }

    [Fact]
    public void A_clock_that_slips_back_never_makes_beat_times_decrease()
    {
        Moment[] moments = Moments(Waveform(HeartSource.Ecg, 0, 60), 63);
        for (int i = 30; i < moments.Length; i++)
            moments[i] = new Moment(i + 1) { Heart = [.. moments[i].Heart.Select(b => b with { StartSeconds = i - 5 })] };

        double[] times = [.. Run(moments, OnCompleted<Moment>(900)).Messages.SkipLast(1)
            .SelectMany(message => message.Value.Value.Beats).Select(beat => beat.Seconds)];

        Assert.InRange(times.Length, 55, 64);
        Assert.Equal(times.Order(), times);
    }

    [Fact]
    public void A_waveform_too_slow_for_beats_gives_null() =>
        Assert.Equal(new HeartEvent(5, HeartSource.Ecg), Track([new(HeartSource.Ecg, 1, 0, new double[1], true)], 5).At(5));

    [Fact]
    public void The_end_hands_over_the_last_beats_and_only_seconds_carry_events()
    {
        Moment[] moments =
            [.. Moments(Waveform(HeartSource.Ecg, 0, 8), 10), new(10, MomentKind.SignalLost), new(10, MomentKind.End)];

        var messages = Run(moments, OnCompleted<Moment>(300)).Messages;

        Assert.Equal([205, 210], messages.Where(m => m.Value.HasValue && !m.Value.Value.Events.IsEmpty).Select(m => m.Time));
        Assert.Equal(SyntheticHeart.BeatTimes(8)[^1], messages[^2].Value.Value.Beats[^1].Seconds, 0.005);
        Assert.Equal(OnCompleted<Moment>(300), messages[^1]);
    }

    [Fact]
    public void An_error_passes_through()
    {
        var error = OnError<Moment>(300, new IOException());

        Assert.Equal(error, Run([new Moment(1)], error).Messages[^1]);
    }

    [Fact]
    public void Each_subscription_starts_afresh_and_disposal_reaches_the_source()
    {
        var scheduler = new TestScheduler();
        ITestableObservable<Moment> source = scheduler.CreateColdObservable(
            [.. Moments(Waveform(HeartSource.Ecg, 0, 60), 60).Select(moment => OnNext(moment.Time, moment))]);
        IObservable<Moment> tracked = source.TrackHeart();

        var first = scheduler.Start(() => tracked, 0, 100, 146);
        var second = scheduler.Start(() => tracked, 190, 200, 246);

        Assert.Equal([Subscribe(100, 146), Subscribe(200, 246)], source.Subscriptions);
        Assert.NotNull(first.Messages[^1].Value.Value.Find<HeartEvent>().HeartRate);
        Assert.Equal(first.Messages.SelectMany(m => m.Value.Value.Events), second.Messages.SelectMany(m => m.Value.Value.Events));
    }

    private static ITestableObserver<Moment> Run(Moment[] moments, Recorded<System.Reactive.Notification<Moment>> last)
    {
        var scheduler = new TestScheduler();
        var source = scheduler.CreateHotObservable([.. moments.Select((moment, i) => OnNext(201 + i, moment)), last]);
        return scheduler.Start(source.TrackHeart);
    }
}
