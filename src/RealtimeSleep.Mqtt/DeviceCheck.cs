using System.Collections.Concurrent;
using System.Diagnostics;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Mqtt.Connecting;
using RealtimeSleep.Mqtt.Routines;

namespace RealtimeSleep.Mqtt;

/// <summary>What a device said while it was checked.</summary>
internal enum CheckResult
{
    /// <summary>It reported on, and then off.</summary>
    Confirmed,

    /// <summary>It has no state topic, so only the user can tell.</summary>
    CannotReport,

    NeverReportedOn,

    NeverReportedOff,
}

/// <summary>Runs one device briefly, with the messages of a real alert. It publishes no alert and no availability.</summary>
internal sealed class DeviceCheck
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(50);

    private readonly ConcurrentQueue<Message> _inbox = new();
    private readonly TaskCompletionSource _finished = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly DeviceRoutine _routine;
    private readonly Switchboard _board;
    private bool _started;
    private bool _reportedOn;

    private DeviceCheck(DeviceRoutine routine, Action<string> notify) =>
        (_routine, _board) = (routine, new Switchboard([routine], StopJournal.InMemory(), notify, TimeProvider.System));

    /// <summary>Runs it for <paramref name="length"/>, or until cancelled, and then stops it.</summary>
    public static async Task<CheckResult> RunAsync(
        BrokerAddress broker, DeviceRoutine routine, TimeSpan length, Action<string> notify, CancellationToken cancellation)
    {
        var check = new DeviceCheck(routine, notify);
        var link = new BrokerLink(new LinkOptions(broker, [.. check._board.Subscriptions], check._inbox.Enqueue), notify);
        await using (link)
        {
            link.Start(session => check.ServeAsync(session, length, link));
            TimeSpan longest = length + routine.Profile.FadeOut + (2 * LinkOptions.DefaultPatience);
            if (await link.WaitUntilConnectedAsync(LinkOptions.DefaultPatience).WaitAsync(cancellation))
                await Task.WhenAny(check._finished.Task, Task.Delay(longest, cancellation));
        }

        check._board.ReportUndelivered();
        cancellation.ThrowIfCancellationRequested();
        return check._finished.Task.IsCompleted
            ? check.Result()
            : throw new MonitorException(link.Problem ?? $"The MQTT broker at {broker} did not answer in time. Try again.");
    }

    private async Task ServeAsync(BrokerSession session, TimeSpan length, BrokerLink link)
    {
        CancellationToken closing = link.Closing;
        link.MarkReady();
        _board.Reconnected();
        if (!_started && !closing.IsCancellationRequested)
        {
            _started = true;
            await _board.StartAsync(session, length, late: TimeSpan.Zero);
        }

        while (!_board.AllStopsSent)
        {
            if (closing.IsCancellationRequested)
                _board.StopAll(TimeSpan.Zero);
            await StepAsync(session);
        }

        long stopped = Stopwatch.GetTimestamp();
        TimeSpan wait = _routine.Profile.FadeOut + TimeSpan.FromSeconds(3);
        while (_board.AwaitsReport && !closing.IsCancellationRequested && Stopwatch.GetElapsedTime(stopped) < wait)
            await StepAsync(session);
        if (!closing.IsCancellationRequested)
            _finished.TrySetResult();
    }

    private async Task StepAsync(BrokerSession session)
    {
        await Task.Delay(Poll, session.Ended);
        while (_inbox.TryDequeue(out Message? message))
        {
            if (message.Delivery == Delivery.Retained)
                continue;
            _reportedOn |= _routine.Profile.Stop.StateTopics.Contains(message.Topic) && Payloads.IsOn(message.Payload) == true;
            _board.Receive(message);
        }

        await _board.SendDueAsync(session, alertStands: true);
    }

    private CheckResult Result() =>
        _routine.Profile.Stop.StateTopics.Count == 0 ? CheckResult.CannotReport
        : !_reportedOn ? CheckResult.NeverReportedOn
        : _board.AwaitsReport ? CheckResult.NeverReportedOff
        : CheckResult.Confirmed;
}
