using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Monitoring.Selection;
using RealtimeSleep.Monitoring.Sources.Live;
using RealtimeSleep.Monitoring.Timing;
using static RealtimeSleep.Monitoring.Tests.Sources.Live.Wearer;

namespace RealtimeSleep.Monitoring.Tests.Sources.Live;

public sealed class ClockFaultTests : IDisposable
{
    private readonly Bedroom _room = new();

    public void Dispose() => _room.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_rate_that_is_not_the_declared_one_neither_drifts_nor_gaps(bool stampsByCounting)
    {
        // Four times the error of 256.03 Hz; uncorrected, the two would end 0.56 s apart.
        await RunClocks(
            Headband() with { TrueRateHz = 256.12, Stamping = stampsByCounting ? Stamping.Counted : Stamping.Exact }, 1200, 0.5);
        AssertAligned(toleranceSeconds: 0.3);
    }

    [Fact]
    public async Task EEG_in_Unix_time_and_ECG_on_the_LSL_clock_are_aligned_by_arrival()
    {
        await RunClocks(Headband() with { ClockError = _ => Sender.Unix }, 20);
        AssertAligned();
    }

    [Theory]
    [InlineData(-30)]
    [InlineData(3600)]
    public async Task A_clock_that_steps_carries_on_in_step_with_the_heart(double stepSeconds)
    {
        await RunClocks(Headband() with { ClockError = t => Sender.Unix + (t > 10 ? stepSeconds : 0) }, 30);
        AssertAligned();
        Assert.Equal(Enumerable.Range(1, _room.Moments.Count), _room.Moments.Select(moment => moment.Time));
    }

    [Fact]
    public async Task A_sender_that_counts_on_after_a_dropout_is_put_back_in_step()
    {
        await RunClocks(Headband() with { Loses = t => t is > 10 and < 20, ClockError = t => t > 15 ? -10 : 0 }, 60);
        Assert.InRange(Skews().Last(), -0.3, 0.3);
    }

    [Fact]
    public async Task Stamps_in_bursts_repeated_or_stepping_back_are_regular()
    {
        var random = new Random(3);
        await _room.Monitor(_room.Add(Headband() with { Stamping = Stamping.AtPush, ClockError = _ => random.Next(3) * -0.002 }));
        await _room.Play(30);
        _room.AssertEeg("F3", "F4");
        _room.AssertNoGap();
    }

    [Fact]
    public async Task Two_percent_of_packets_may_be_missing()
    {
        await _room.Monitor(_room.Add(Headband() with { Loses = t => Math.Round(t * 256 / 12) % 50 == 49 }));
        await _room.Play(30);
        _room.AssertEeg("F3", "F4");
        _room.AssertNoGap();
    }

    [Fact]
    public async Task A_dropout_is_reported_while_it_lasts_and_no_window_spans_it()
    {
        await _room.Monitor(_room.Add(Headband() with { Loses = t => t is > 20 and < 30 }));
        await _room.Play(27);
        await Eventually.Until(() => _room.Events<SignalEvent>()[^1].State == SignalState.Lost, "the loss to be reported");
        await _room.Play(23);
        Assert.DoesNotContain(_room.Events<MarkersEvent>(), marker => marker.Time is > 21 and < 35);
        _room.AssertEeg("F3", "F4");
    }

    // Both senders send the true time as their signal, so the moments show where each sample was put.
    private async Task RunClocks(Sender eeg, double seconds, double stepSeconds = 0.125)
    {
        await _room.Monitor(
            new LslSourceOptions { Channels = new ChannelOptions { Unit = "uV" } },
            analyse: false,
            _room.Add(eeg with { Sample = t => [t, t] }),
            _room.Add(Strap() with { Sample = t => [t] }));
        await _room.Play(seconds, stepSeconds);
    }

    private IEnumerable<double> Skews() =>
        from moment in _room.Moments
        where moment.Eeg is not null
        from HeartBlock heart in moment.Heart
        select moment.Time - moment.Eeg.Left.Microvolts.Span[^1] - (heart.StartSeconds - heart.Values.Span[0]);

    private void AssertAligned(double toleranceSeconds = 0.15)
    {
        Assert.InRange(Skews().Count(), _room.Now - 6, _room.Now);
        Assert.InRange(Skews().Max(Math.Abs), 0, toleranceSeconds);
        Assert.All(_room.Moments.Skip(1), moment => Assert.False(moment.Eeg?.FollowsGap ?? true));
    }
}
