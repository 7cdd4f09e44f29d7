using System.Reactive.Linq;
using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Monitoring.Sources;
using RealtimeSleep.Monitoring.Timing;

namespace RealtimeSleep.Monitoring.Tests.Timing;

public class TimingFaultTests
{
    private static readonly TestSignal Clean = TestSignal.Wearer(70);

    [Fact]
    public void A_rate_that_is_off_for_8_hours_gives_no_gap_and_no_drift_against_the_heart()
    {
        var eeg = new SourceStream("eeg", "EEG", 256, [new("F3", "uV")]);
        var ecg = new SourceStream("ecg", "ECG", 130, [new("ECG")]);

        // Each sample's value is its true time, so a moment shows what it was paired with.
        static SampleChunk Second(SourceStream stream, double trueHz, int second)
        {
            long first = (long)Math.Ceiling(second * trueHz);
            double[] times = new double[(long)Math.Ceiling((second + 1) * trueHz) - first];
            for (int index = 0; index < times.Length; index++)
                times[index] = (first + index) / trueHz;
            return new SampleChunk(stream, times, times);
        }

        (int gaps, int moments, double worst) = (0, 0, 0);
        Enumerable.Range(0, 8 * 3600).SelectMany(second => new[] { Second(eeg, 256.03, second), Second(ecg, 129.98, second) })
            .ToObservable<SourceItem>()
            .ToMoments(new() { Unit = "uV" })
            .Where(moment => moment.Time is > 3 and < 28_799)
            .Subscribe(moment =>
            {
                moments++;
                gaps += moment.Eeg is not { FollowsGap: false } || moment.Heart.Single().FollowsGap ? 1 : 0;
                worst = Math.Max(worst, Math.Abs(moment.Eeg!.Left.Microvolts.Span[^1] - 2 - moment.Heart[0].Values.Span[^1]));
            });

        Assert.Equal((0, 28_795), (gaps, moments));
        Assert.InRange(worst, 0, 0.15);
    }

    [Theory]
    [InlineData("bursts")]
    [InlineData("repeats")]
    [InlineData("steps back")]
    [InlineData("clock set back")]
    [InlineData("clock set to Unix time")]
    [InlineData("one wrong stamp")]
    [InlineData("NaN stamps")]
    public void Untidy_stamps_change_no_event(string fault)
    {
        var random = new Random(1);
        TestSignal spoiled = Clean.WithStamps((stamp, index) => fault switch
        {
            "bursts" => ((index / 140) + 1) * 140 / 250.0,
            "repeats" => index / 2 * 2 / 250.0,
            "steps back" => stamp + (random.NextDouble() * 0.012),
            "one wrong stamp" => index == 9000 ? stamp + 3000 : stamp,
            "clock set back" => stamp < 40 ? stamp : stamp - 30,
            "clock set to Unix time" => stamp < 40 ? stamp : stamp + 1.7e9,
            _ => index % 1000 == 999 ? double.NaN : stamp,
        });

        Assert.Equal(Clean.Run().Json(), spoiled.Run().Json());
    }

    [Fact]
    public void A_sped_up_sender_that_stamps_now_is_timed_by_its_samples() =>
        Assert.InRange(Clean.WithStamps((stamp, _) => stamp / 10).Run().Times<MarkersEvent>().Length, 65, 66);

    [Fact]
    public void Eeg_in_unix_time_is_aligned_with_an_ecg_on_another_clock()
    {
        IEnumerable<SourceItem> both = Clean.Only(0, 1).WithStamps((stamp, _) => stamp + 1.7e9).Chunks()
            .Zip(Clean.Only(2).WithStamps((stamp, _) => stamp + 5000).Chunks(), (eeg, ecg) => new[] { eeg, ecg })
            .SelectMany(pair => pair);

        Assert.Equal(Clean.Run().Json(), TestSignal.Run(both).Json());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Two_percent_of_packets_missing_or_nan_are_bridged(bool asNaN)
    {
        static bool IsLost(double stamp) => (int)Math.Round(stamp * 250) / 12 % 50 == 17;
        TestSignal spoiled = asNaN
            ? Clean.WithEeg((stamp, value) => IsLost(stamp) ? double.NaN : value)
            : Clean.Without((stamp, _) => IsLost(stamp));

        List<MonitorEvent> events = spoiled.Run();

        Assert.Equal(Enumerable.Range(5, 66), events.Times<MarkersEvent>());
        Assert.Equal(SignalState.Good, Assert.Single(events.OfType<SignalEvent>()).State);
    }

    [Theory]
    [InlineData(10, SignalState.Lost)]
    [InlineData(600, SignalState.Lost)]
    [InlineData(1, SignalState.Poor)]
    public void A_dropout_is_reported_no_window_spans_it_and_filters_restart(int seconds, SignalState state)
    {
        // The electrode comes back with another offset, which a filter that ran on would ring with.
        List<MonitorEvent> events = Clean.WithEeg((stamp, value) => stamp < 20 ? value : value + 50_000)
            .WithStamps((stamp, _) => stamp < 20 ? stamp : stamp + seconds).Run();

        Assert.Equal([.. Enumerable.Range(5, 16), .. Enumerable.Range(25 + seconds, 46)], events.Times<MarkersEvent>());
        Assert.Equal([SignalState.Good, state, SignalState.Good], events.OfType<SignalEvent>().Select(signal => signal.State));
        Assert.Equal(events.Select(found => found.Time).Order(), events.Select(found => found.Time));
    }

    [Fact]
    public void Silence_is_noticed_by_the_clock_and_the_heart_goes_on_alone()
    {
        List<SampleChunk> eeg = [.. Clean.Only(0, 1).Chunks(250)];
        IEnumerable<SourceItem> live = Clean.Only(2).Chunks(250).SelectMany(IEnumerable<SourceItem> (ecg, second) =>
            second < 20 ? [new ClockPulse(second), eeg[second], ecg] : [new ClockPulse(second), ecg]);
        List<MonitorEvent> events = [];

        using IDisposable running = live.ToObservable().Concat(Observable.Never<SourceItem>())
            .Monitor(new MonitorOptions())
            .Subscribe(events.Add);

        Assert.Equal(new SignalEvent(20, SignalState.Lost, SignalFault.Gap), events.OfType<SignalEvent>().Last());
        Assert.Equal(70, events.Times<HeartEvent>()[^1]);
    }

    [Fact]
    public void A_heart_stream_that_dies_holds_the_eeg_back_only_briefly()
    {
        List<SampleChunk> ecg = [.. Clean.Only(2).Chunks(250)];
        int sent = 0;
        List<int> delays = [];
        IEnumerable<SourceItem> live = Clean.Only(0, 1).Chunks(250).SelectMany(IEnumerable<SourceItem> (eeg, second) =>
            (sent = second + 1) <= 20 ? [new ClockPulse(second), eeg, ecg[second]] : [new ClockPulse(second), eeg]);

        live.ToObservable().Monitor(new MonitorOptions()).OfType<MarkersEvent>()
            .Subscribe(markers => delays.Add(sent - (int)markers.Time));

        Assert.Equal(66, delays.Count);
        Assert.InRange(delays.Sum(), 1, 3);
    }

    [Fact]
    public void An_ecg_takes_over_from_a_ppg_that_always_arrives_first()
    {
        TestSignal ppg = Clean.Only(2).Labelled(new SourceChannel("PPG"));
        IEnumerable<SourceItem> both = ppg.Chunks(250).Zip(Clean.Only(2).Chunks(250), (first, later) => new[] { first, later })
            .SelectMany(pair => pair);

        HeartEvent last = TestSignal.Run(both).OfType<HeartEvent>().Last();

        Assert.Equal(HeartSource.Ecg, last.Source);
        Assert.InRange(last.HeartRate.Value, 62, 66);
    }

    [Fact]
    public void A_restarted_stream_with_an_earlier_clock_goes_on_with_the_same_night()
    {
        TestSignal again = Clean.Only(0, 1, 2);

        int[] times = TestSignal.Run([.. Clean.Chunks(), .. again.Chunks()]).Times<MarkersEvent>();

        Assert.Equal(times.Order(), times);
        Assert.InRange(times.Length, 128, 132);
    }

    [Fact]
    public void Any_stamps_and_values_end_without_an_error_or_a_step_back_in_time()
    {
        double[] oddities = [double.NaN, double.PositiveInfinity, double.NegativeInfinity, 1e300, -1e300, 0, -5, 500, 1e25];
        for (int seed = 0; seed < 25; seed++)
        {
            var random = new Random(seed);
            double Spoil(double value) => random.Next(400) == 0 ? oddities[random.Next(oddities.Length)] : value;
            TestSignal spoiled = Clean.Without((stamp, _) => stamp >= 12).WithEeg((_, value) => Spoil(value))
                .WithStamps((stamp, index) => index == 0 && seed < oddities.Length ? oddities[seed] : Spoil(stamp));

            List<MonitorEvent> events = spoiled.Run();

            Assert.IsType<SummaryEvent>(events[^1]);
            Assert.Equal(events.Select(found => found.Time).Order(), events.Select(found => found.Time));
        }
    }
}
