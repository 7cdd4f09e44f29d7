using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Mqtt.Connecting;
using RealtimeSleep.Mqtt.Routines;

namespace RealtimeSleep.Mqtt.Publishing;

/// <summary>Passes alerts to their topic and to the routines: every clear, and a raise only while it is news.</summary>
internal sealed class AlertRelay(bool observe, Topics topics, EventQueue queue, Switchboard devices, StopJournal journal)
{
    private string? _leftoverId = journal.AlertId;
    private QueuedEvent? _started;

    /// <summary>Whether subscribers have been told to run, and the pipeline still agrees.</summary>
    public bool IsRaised => _started is not null && _started == queue.Standing;

    /// <summary>Clears the alert that a crashed run left standing.</summary>
    public async Task ClearLeftoverAsync(BrokerSession session)
    {
        if (_leftoverId is null)
            return;
        await SendClearAsync(session, new AlertEvent(0, AlertState.Cleared, AlertReason.Exit, _leftoverId));
        _leftoverId = null;
    }

    public async Task SendAsync(BrokerSession session, QueuedEvent queued)
    {
        var alert = (AlertEvent)queued.Event;
        if (observe)
        {
            await session.PublishAsync(new Message(topics.ObservedAlert, alert.ToJson(), Delivery.Assured));
        }
        else if (queued.IsRaise)
        {
            await SendRaiseAsync(session, queued, alert);
        }
        else
        {
            devices.StopAll(!queued.IsFresh ? TimeSpan.Zero : alert.Reason == AlertReason.Exit ? Switchboard.FadeOnExit : null);
            await SendClearAsync(session, alert);
        }
    }

    private async Task SendRaiseAsync(BrokerSession session, QueuedEvent queued, AlertEvent alert)
    {
        await session.PingAsync();
        if (!IsNews(queued))
            return;

        // An alert that has stood through an outage is the present state, but only for the time that it has left.
        if (!queued.IsFresh)
            alert = alert with { MaxSeconds = Math.Floor((queued.Limit - queued.Age).TotalSeconds) };
        journal.AlertId = alert.Id;
        await session.PublishAsync(new Message(topics.Alert, alert.ToJson(), Delivery.AssuredStart));
        if (_started == queued || !IsNews(queued))
            return;
        _started = queued;
        await devices.StartAsync(session, queued.Limit, late: queued.IsFresh ? TimeSpan.Zero : queued.Age);
    }

    private bool IsNews(QueuedEvent raise) => raise.IsFresh || raise == queue.Standing;

    private async Task SendClearAsync(BrokerSession session, AlertEvent clear)
    {
        await session.PublishAsync(new Message(topics.Alert, clear.ToJson(), Delivery.Assured));
        journal.AlertId = null;
    }
}
