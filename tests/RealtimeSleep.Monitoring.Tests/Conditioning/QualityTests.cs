using System.Reactive.Linq;
using RealtimeSleep.Monitoring.Conditioning;
using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Monitoring.Risk;
using RealtimeSleep.Monitoring.Simulation;
using RealtimeSleep.Monitoring.Sources;
using RealtimeSleep.Monitoring.Timing;
using RealtimeSleep.Recordings;

namespace RealtimeSleep.Monitoring.Tests.Conditioning;

public class QualityTests
{
    private static readonly TestSignal Tense = TestSignal.Wearer(130, WearerState.Tense);

    [Theory]
    [InlineData("headband off", SignalFault.Flat)]
    [InlineData("shorted", SignalFault.Flat)]
    [InlineData("at the rail", SignalFault.Railed)]
    [InlineData("clipping", SignalFault.Railed)]
    [InlineData("blinks", SignalFault.Amplitude)]
    [InlineData("small blinks", SignalFault.Amplitude)]
    [InlineData("mild clenching", SignalFault.Muscle)]
    [InlineData("clenching", SignalFault.Muscle)]
    [InlineData("50 Hz", SignalFault.Mains)]
    [InlineData("60 Hz", SignalFault.Mains)]
    public void A_spoiled_signal_is_left_out_with_its_reason_and_raises_no_alert(string fault, SignalFault reason)
    {
        var random = new Random(1);
        TestSignal spoiled = Tense.WithEeg((time, value) => time < 60 ? value : fault switch
        {
            "headband off" => 0,
            "shorted" => 0.1 * random.NextDouble(),
            "at the rail" => 187_500,
            "clipping" => Math.Clamp(value + (1500 * Math.Sin(2 * Math.PI * time)), -1000, 1000),
            "blinks" => value + (220 * Math.Exp(-Math.Pow(((time % 3) - 0.5) / 0.08, 2))),
            "small blinks" => value + (80 * Math.Exp(-Math.Pow(((time % 3) - 0.5) / 0.08, 2))),
            "mild clenching" => value + (40 * (random.NextDouble() - 0.5)),
            "clenching" => value + (140 * (random.NextDouble() - 0.5)),
            "50 Hz" => value + (200 * Math.Sin(2 * Math.PI * 50.03 * time)),
            _ => value + (200 * Math.Sin(2 * Math.PI * 59.98 * time)),
        });

        List<MonitorEvent> events = spoiled.Run(new() { Person = new Person { PastN3Percent = [2] } });

        Assert.InRange(events.Times<MarkersEvent>()[^1], 60, 61);
        Assert.Equal(
            (SignalState.Poor, reason), events.OfType<SignalEvent>().Select(signal => (signal.State, signal.Reason)).Last());
        Assert.Empty(events.OfType<AlertEvent>());
    }

    [Theory]
    [InlineData(0.02, SignalFault.Flat)]
    [InlineData(8, SignalFault.Noise)]
    [InlineData(20, SignalFault.Noise)]
    public void The_noise_of_a_headband_on_the_table_is_never_taken_for_eeg(double microvolts, SignalFault reason)
    {
        var random = new Random(1);

        List<MonitorEvent> events = Tense.WithEeg((time, value) => time < 20 ? value : microvolts * (random.NextDouble() - 0.5))
            .Run(new() { Person = new Person { PastN3Percent = [2] } });

        Assert.InRange(events.Times<MarkersEvent>()[^1], 20, 40);
        Assert.Equal(reason, events.OfType<SignalEvent>().Last().Reason);
        Assert.Empty(events.OfType<AlertEvent>());
    }

    [Fact]
    public void A_channel_that_stays_nan_is_flat_and_the_other_is_still_staged()
    {
        TestSignal spoiled = Tense with
        {
            Samples = [.. Tense.Samples.Select(row => (row.Stamp, new[] { row.Values[0], row.Stamp < 20 ? row.Values[1] : double.NaN, 0 }))],
        };

        List<MonitorEvent> events = spoiled.Run();

        Assert.Equal(SignalFault.Flat, events.OfType<SignalEvent>().Last().Reason);
        Assert.Equal(SleepStage.Wake, events.OfType<StageEvent>().Last().Stage);
    }

    [Fact]
    public void One_bad_electrode_is_named()
    {
        TestSignal spoiled =
            Tense with { Samples = [.. Tense.Samples.Take(2500).Select(row => (row.Stamp, new[] { row.Values[0], 0, 0 }))] };

        Assert.Equal("F4", Assert.Single(spoiled.Run().OfType<SignalEvent>()).Channel);
    }

    [Fact]
    public void Slow_waves_are_too_large_only_while_awake()
    {
        IObservable<Moment> windows = TestSignal.Wearer(10)
            .WithEeg((time, value) => value + (130 * Math.Sin(2 * Math.PI * 2 * time)))
            .Chunks().ToObservable<SourceItem>().ToMoments().SlideWindows();
        SignalFault? Last(bool asleep) =>
            windows.Select(moment => moment with { Asleep = asleep }).AssessQuality().Wait().Window.Fault;

        Assert.Equal((SignalFault.Amplitude, null), (Last(asleep: false), Last(asleep: true)));
    }

    [Theory]
    [InlineData(100)]
    [InlineData(256)]
    [InlineData(5000)]
    public void A_tone_has_the_same_power_at_any_rate(int rateHz)
    {
        var stream = new SourceStream("tone", "EEG", rateHz, [new("F3", "uV")]);
        double[] times = [.. Enumerable.Range(0, 12 * rateHz).Select(index => (double)index / rateHz)];
        double[] values = [.. times.Select(time => 20 * Math.Sin(2 * Math.PI * 10.3 * time))];

        MarkersEvent last = TestSignal.Run([new SampleChunk(stream, times, values)]).OfType<MarkersEvent>().Last();

        Assert.InRange(last.AlphaPower.Left.Value, 196, 204);
    }

    [Fact]
    public void Nine_in_ten_eegmat_windows_pass()
    {
        List<Moment> windows = [];
        foreach (string path in Directory.GetFiles(Prerequisites.Shared("data/eegmat"), "*.edf"))
        {
            using var recording = Recording.Open(path);
            windows.AddRange(RecordingSource.Read(recording).ToMoments().SlideWindows().AssessQuality().ToEnumerable()
                .Where(moment => moment.Window is not null));
        }

        double share = windows.Count(moment => moment.Window.Fault is null) / (double)windows.Count;
        TestContext.Current.TestOutputHelper.WriteLine($"{share:P2} of {windows.Count} windows pass");
        Assert.InRange(share, 0.9, 1);
    }
}
