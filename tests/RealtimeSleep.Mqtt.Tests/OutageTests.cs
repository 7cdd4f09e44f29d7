using Microsoft.Extensions.Time.Testing;
using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Mqtt.Tests.Connecting;
using static RealtimeSleep.Mqtt.Tests.Samples;

namespace RealtimeSleep.Mqtt.Tests;

public class OutageTests
{
    [Fact]
    public async Task An_alert_that_came_and_went_during_an_outage_starts_nothing()
    {
        using SinkRig rig = await SinkRig.StartAsync();
        using var gateway = new Gateway(rig.Broker.Port);
        await using MqttSink sink =
            await rig.ConnectAsync(rig.Options with { Broker = gateway.Address, Devices = [Routine(Plug)] });
        gateway.Cut();
        await rig.Listener.WaitForAsync(AvailabilityTopic, "offline");
        await Eventually.Until(() => sink.Problem is not null, "the loss to be noticed");

        sink.Publish(Raise());
        sink.Publish(Clear());
        gateway.Mend();
        await rig.DrainAsync(sink);

        Assert.Equal([Clear().ToJson()], rig.Listener.Payloads(AlertTopic));
        Assert.Empty(rig.Listener.Payloads("cmnd/plug/POWER"));
        Assert.Equal("online", rig.Listener.Payloads(AvailabilityTopic)[^1]);
    }

    [Fact]
    public async Task An_alert_that_still_stands_is_sent_with_the_time_it_has_left_and_starts_a_device_only_once()
    {
        using SinkRig rig = await SinkRig.StartAsync();
        using var gateway = new Gateway(rig.Broker.Port);
        var clock = new FakeTimeProvider();
        await using MqttSink sink =
            await rig.ConnectAsync(rig.Options with { Broker = gateway.Address, Devices = [Routine(Plug)] }, clock);
        for (int outage = 0; outage < 2; outage++)
        {
            gateway.Cut();
            await Eventually.Until(() => sink.Problem is not null, "the loss to be noticed");
            if (outage == 0)
                sink.Publish(Raise(maxSeconds: 1200));
            clock.Advance(TimeSpan.FromSeconds(100));
            gateway.Mend();
            await rig.DrainAsync(sink);
        }

        Assert.Equal([Raise(maxSeconds: 1100).ToJson(), Raise(maxSeconds: 1000).ToJson()], rig.Listener.Payloads(AlertTopic));
        Assert.Equal(["600"], rig.Listener.Payloads("cmnd/plug/PulseTime"));
        Assert.Equal(["ON"], rig.Listener.Payloads("cmnd/plug/POWER"));
    }

    [Fact]
    public async Task A_stop_reaches_devices_that_return_to_a_restarted_broker_after_the_monitor()
    {
        using SinkRig rig = await SinkRig.StartAsync();
        using MosquittoDevice lamp = await MosquittoDevice.LampAsync(rig.Broker.Port);
        using MosquittoDevice plug = await MosquittoDevice.PlugAsync(rig.Broker.Port);

        // The clock stands still, so it is not a timed repeat that stops them.
        await using MqttSink sink =
            await rig.ConnectAsync(rig.Options with { Devices = [Routine(Lamp), Routine(Plug)] }, new FakeTimeProvider());
        sink.Publish(Raise());
        await Eventually.Until(() => lamp.IsOn && plug.IsOn, "both to start");
        rig.Broker.Kill();
        sink.Publish(Clear());
        await rig.Broker.RestartAsync();
        await rig.Listener.ReconnectAsync();
        await rig.Listener.WaitForAsync(AvailabilityTopic, "online");
        await Eventually.Until(
            () => rig.Notices.Any(notice => notice.StartsWith("Connected", StringComparison.Ordinal)), "the monitor");
        await rig.DrainAsync(sink);
        Assert.True(lamp.IsOn && plug.IsOn);

        await lamp.ReconnectAsync();
        await plug.ReconnectAsync();
        await Eventually.Until(() => !lamp.IsOn && !plug.IsOn, "both to stop");
        Assert.Equal((1, 1), (lamp.Starts, plug.Starts));
    }

    [Fact]
    public async Task A_silent_broker_is_noticed_while_measurements_flow_and_delivers_no_start_when_it_thaws()
    {
        using SinkRig rig = await SinkRig.StartAsync();
        await using MqttSink sink =
            await rig.ConnectAsync(rig.Options with { Patience = TimeSpan.FromSeconds(2), Devices = [Routine(Plug)] });
        await rig.DrainAsync(sink);
        rig.Broker.Freeze();
        await Eventually.Until(
            () =>
            {
                sink.Publish(new MarkersEvent(1));
                return sink.Problem is not null;
            },
            "the silence to be noticed");
        rig.Broker.Thaw();
        await rig.DrainAsync(sink);

        rig.Broker.Freeze();
        sink.Publish(Raise());
        await Eventually.Until(() => sink.Problem is not null, "the second silence to be noticed");
        sink.Publish(Clear());
        rig.Broker.Thaw();
        await rig.DrainAsync(sink);

        Assert.Equal([Clear().ToJson()], rig.Listener.Payloads(AlertTopic).Distinct());
        Assert.Empty(rig.Listener.Payloads("cmnd/plug/POWER"));
    }

    [Fact]
    public async Task The_next_run_stops_what_the_last_could_not_even_if_the_device_has_left_the_config()
    {
        using SinkRig rig = await SinkRig.StartAsync();
        using MosquittoDevice plug = await MosquittoDevice.PlugAsync(rig.Broker.Port);
        await LeavePlugOnAsync(rig, plug);
        Assert.Contains(rig.Notices, notice => notice.Contains("could not be told to stop"));

        await using MqttSink next = await rig.ConnectAsync();
        await Eventually.Until(() => !plug.IsOn && plug.TimerSeconds == 0, "the plug to stop");
        await rig.Listener.WaitForAsync(AlertTopic, "cleared");
        await Eventually.Until(() => Directory.GetFiles(rig.Folder.Path).Length == 0, "the journal to go");
        Assert.Equal(1, plug.Starts);
    }

    [Fact]
    public async Task A_control_night_leaves_owed_stops_alone_and_says_so()
    {
        using SinkRig rig = await SinkRig.StartAsync();
        using MosquittoDevice plug = await MosquittoDevice.PlugAsync(rig.Broker.Port);
        await LeavePlugOnAsync(rig, plug);

        await using (MqttSink control = await rig.ConnectAsync(rig.Options with { Observe = true }))
            await rig.DrainAsync(control);

        Assert.Equal(["ON"], rig.Listener.Payloads("cmnd/plug/POWER"));
        Assert.Contains(rig.Notices, notice => notice.Contains("may have left a device on"));
        Assert.Single(Directory.GetFiles(rig.Folder.Path));
    }

    [Fact]
    public async Task Without_a_broker_nothing_blocks_and_the_cause_is_named_once()
    {
        var notices = new System.Collections.Concurrent.ConcurrentQueue<string>();
        var options =
            new MqttSinkOptions { Broker = new BrokerAddress("127.0.0.1", MosquittoBroker.FreePort()), Participant = "ann" };
        await using (var sink = MqttSink.Start(options, new(), notices.Enqueue, TimeProvider.System))
        {
            for (int t = 0; t < 10_000; t++)
            {
                sink.WaitForRoom();
                sink.Publish(new MarkersEvent(t));
            }

            Assert.False(await sink.WaitUntilConnectedAsync(TimeSpan.FromSeconds(1)));
            await Eventually.Until(() => !notices.IsEmpty, "a notice");
        }

        Assert.Contains("cannot be reached", Assert.Single(notices));
    }

    private static async Task LeavePlugOnAsync(SinkRig rig, MosquittoDevice plug)
    {
        using var gateway = new Gateway(rig.Broker.Port);
        await using MqttSink sink =
            await rig.ConnectAsync(rig.Options with { Broker = gateway.Address, Devices = [Routine(Plug)] });
        sink.Publish(Raise());
        await Eventually.Until(() => plug.IsOn, "the plug to start");
        gateway.Cut();
    }
}
