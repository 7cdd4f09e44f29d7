using Microsoft.Extensions.Time.Testing;
using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Mqtt.Publishing;
using static RealtimeSleep.Mqtt.Tests.Samples;

namespace RealtimeSleep.Mqtt.Tests.Publishing;

public class EventQueueTests
{
    private readonly FakeTimeProvider _clock = new();
    private readonly EventQueue _queue;

    public EventQueueTests() => _queue = new EventQueue(_clock);

    [Fact]
    public void A_slow_broker_costs_the_oldest_measurements_and_no_alert()
    {
        _queue.Connected();
        _queue.Add(Raise());
        _queue.Add(Clear());
        for (int t = 0; t < 100_000; t++)
            _queue.Add(new MarkersEvent(t));

        List<MonitorEvent> events = Drain();
        Assert.Equal(EventQueue.Capacity, events.Count);
        Assert.Equal([Raise(), Clear(), new MarkersEvent(100_002 - EventQueue.Capacity)], events[..3]);
        Assert.Equal(100_002 - EventQueue.Capacity, _queue.Dropped);
    }

    [Fact]
    public void Clears_outlast_everything_else()
    {
        for (int i = 0; i < 1000; i++)
        {
            _queue.Add(Raise($"{i}"));
            _queue.Add(new SignalEvent(i, SignalState.Good, null));
            _queue.Add(Clear($"{i}"));
        }

        List<MonitorEvent> events = Drain();
        Assert.Equal(EventQueue.Capacity, events.Count);
        Assert.Equal(1000, events.Count(e => e is AlertEvent { State: AlertState.Cleared }));
    }

    [Fact]
    public void A_reconnect_keeps_changes_of_state_and_drops_old_measurements_and_ended_raises()
    {
        MonitorEvent[] old = [new MarkersEvent(1), Raise("a"), Clear("a"), new SleepEvent(2, false), Raise("b")];
        Array.ForEach(old, _queue.Add);
        _clock.Advance(TimeSpan.FromMinutes(1));
        _queue.Add(new MarkersEvent(61));

        _queue.Connected();
        Assert.Equal([.. old[2..], new MarkersEvent(61)], Drain());
    }

    [Fact]
    public void A_raise_stands_no_longer_than_its_longest_duration()
    {
        _queue.Add(Raise(maxSeconds: 60));
        _clock.Advance(TimeSpan.FromSeconds(59));
        Assert.NotNull(_queue.Standing);
        _clock.Advance(TimeSpan.FromSeconds(1));
        Assert.Null(_queue.Standing);
    }

    private List<MonitorEvent> Drain()
    {
        var events = new List<MonitorEvent>();
        while (_queue.Peek() is { } next)
        {
            events.Add(next.Event);
            _queue.Remove(next);
        }

        return events;
    }
}
