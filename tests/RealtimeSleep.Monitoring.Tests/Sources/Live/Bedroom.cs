using System.Collections.Concurrent;
using System.Reactive.Linq;
using Microsoft.Extensions.Time.Testing;
using RealtimeSleep.Lsl;
using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Monitoring.Sources;
using RealtimeSleep.Monitoring.Sources.Live;
using RealtimeSleep.Monitoring.Timing;

namespace RealtimeSleep.Monitoring.Tests.Sources.Live;

/// <summary>
/// Real outlets, sockets, discovery and pipeline on a clock that the test moves. Each step waits until its samples have been
/// handled, so a minute of real time passes in a moment and load changes nothing.
/// </summary>
internal sealed class Bedroom : IDisposable
{
    private readonly FakeTimeProvider _clock = new();
    private readonly List<Sender> _senders = [];
    private readonly SemaphoreSlim _delivered = new(0);
    private readonly double _zero;
    private IDisposable _subscription;
    private Exception _failure;
    private long _pushedSamples;
    private long _handledSamples;

    public Bedroom() => (Settings, _zero) = (Isolated() with { Clock = _clock }, LslClock.Seconds(_clock));

    public LslSettings Settings { get; }

    /// <summary>Seconds since the test began.</summary>
    public double Now => LslClock.Seconds(_clock) - _zero;

    public ConcurrentQueue<Moment> Moments { get; } = new();

    public ConcurrentQueue<string> Notices { get; } = new();

    public static LslSettings Isolated()
    {
        int port = 20_000 + (40 * Random.Shared.Next(300));
        return new LslSettings { DiscoveryPort = port, BasePort = port + 1, SessionId = $"t{Guid.NewGuid():N}" };
    }

    public List<T> Events<T>() => [.. Moments.SelectMany(moment => moment.Events).OfType<T>()];

    public Sender Add(Sender sender)
    {
        sender.Open(Settings, Now);
        _senders.Add(sender);
        return sender;
    }

    public void Remove(Sender sender)
    {
        _senders.Remove(sender);
        sender.Outlet.Dispose();
    }

    /// <summary>Starts monitoring, and waits until these senders are connected.</summary>
    public Task Monitor(params Sender[] expected) => Monitor(new LslSourceOptions(), analyse: true, expected);

    public Task Monitor(LslSourceOptions options, bool analyse, params Sender[] expected)
    {
        IObservable<Moment> moments = Observable.Create<SourceItem>(observer => LslSource
            .Connect(options with { Settings = Settings, ReadsEagerly = true }, Notices.Enqueue, _clock)
            .Subscribe(item => Handle(item, observer)))
            .ToMoments(options.Channels, Notices.Enqueue);
        _subscription = (analyse ? moments.Analyse(new MonitorOptions()) : moments).Subscribe(Moments.Enqueue, e => _failure = e);
        return Connected(expected);
    }

    public static Task Connected(params Sender[] senders) =>
        Task.WhenAll(senders.Select(sender => sender.Outlet.WaitForConsumerAsync())).WaitAsync(Eventually.Deadline);

    public async Task<string> Told(string words)
    {
        await Eventually.Until(() => Notices.Any(notice => notice.Contains(words)), $"a notice with '{words}'");
        return Notices.First(notice => notice.Contains(words));
    }

    public async Task Play(double seconds, double stepSeconds = 0.125)
    {
        for (double end = Now + seconds; Now < end - 1e-3;)
        {
            _clock.Advance(TimeSpan.FromSeconds(stepSeconds));
            _pushedSamples += _senders.Sum(sender => sender.PushDue(Now, _zero));
            while (Interlocked.Read(ref _handledSamples) < _pushedSamples && _failure is null)
                Assert.True(await _delivered.WaitAsync(Eventually.Deadline), "Samples were pushed but never delivered.");
            Assert.Null(_failure);
        }
    }

    /// <summary>The wearer's left and right were found, in µV, and gave markers each second of the last ten.</summary>
    public void AssertEeg(string left, string right)
    {
        EegBlock last = Moments.Last(moment => moment.Eeg is not null).Eeg;
        double[] samples = last.Left.Microvolts.ToArray();
        MarkersEvent[] markers = [.. Events<MarkersEvent>().Where(marker => marker.Time > Moments.Last().Time - 10)];
        Assert.Equal((left, right), (last.Left.Label, last.Right?.Label));
        Assert.InRange(samples.Max() - samples.Min(), 25, 55);
        Assert.Equal(10, markers.Length);
        if (right is not null)
            Assert.All(markers, marker => Assert.InRange(marker.AlphaPower.Right.Value / marker.AlphaPower.Left.Value, 3.4, 4.6));
    }

    public void AssertHeart(HeartSource source, double toleranceBpm = 1)
    {
        HeartEvent last = Events<HeartEvent>()[^1];
        Assert.Equal(source, last.Source);
        Assert.InRange(last.Time, Moments.Last().Time - 5, double.MaxValue);
        Assert.Equal(Wearer.Bpm, last.HeartRate.Value, toleranceBpm);
    }

    public void AssertNoGap() => Assert.Equal([SignalState.Good], Events<SignalEvent>().Select(signal => signal.State));

    public void Dispose()
    {
        _subscription?.Dispose();
        _senders.ForEach(sender => sender.Outlet.Dispose());
    }

    private void Handle(SourceItem item, IObserver<SourceItem> pipeline)
    {
        pipeline.OnNext(item);
        if (item is not SampleChunk chunk)
            return;
        Interlocked.Add(ref _handledSamples, chunk.Timestamps.Length);
        _delivered.Release();
    }
}
