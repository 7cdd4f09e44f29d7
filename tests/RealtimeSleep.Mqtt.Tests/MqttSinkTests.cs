using RealtimeSleep.Monitoring.Events;
using static RealtimeSleep.Mqtt.Tests.Samples;

namespace RealtimeSleep.Mqtt.Tests;

public class MqttSinkTests
{
    [Fact]
    public async Task Events_go_out_as_their_own_json_in_order_and_alerts_at_qos_1()
    {
        using SinkRig rig = await SinkRig.StartAsync();
        MonitorEvent[] events =
            [new MarkersEvent(5) { Stress = 4.5 }, new HeartEvent(5, HeartSource.Ecg) { Rmssd = double.NaN }, Raise(), Clear()];
        await using (MqttSink sink = await rig.ConnectAsync(rig.Options with { HomeAssistant = false }))
            Array.ForEach(events, sink.Publish);
        await rig.Listener.WaitForAsync(AvailabilityTopic, "offline");

        Assert.Equal(
            [(AvailabilityTopic, "online"), .. events.Select(e => ($"realtimesleep/ann/{e.Type}", e.ToJson())),
                (AvailabilityTopic, "offline")],
            rig.Listener.Messages.Select(message => (message.Topic, message.Payload)));
        Assert.All(rig.Listener.Messages.Where(message => message.Topic == AlertTopic), message => Assert.Equal(1, message.Qos));
        Assert.Contains("\"rmssd\":null", rig.Listener.Payloads("realtimesleep/ann/heart")[0]);
        Assert.Empty(rig.Notices);
    }

    [Fact]
    public async Task While_devices_run_only_availability_and_discovery_are_retained()
    {
        using SinkRig rig = await SinkRig.StartAsync();
        await using MqttSink sink = await rig.ConnectAsync(Lamp, Plug, Speaker);
        sink.Publish(Raise());
        await rig.DrainAsync(sink);

        using MosquittoClient late = await MosquittoClient.ConnectAsync(rig.Broker.Port);
        await late.SyncAsync();
        Assert.Equal(["ON"], rig.Listener.Payloads("cmnd/plug/POWER"));
        Assert.Equal(
            ["homeassistant/device/realtimesleep_ann/config", AvailabilityTopic],
            late.Messages.Where(message => message.Retained).Select(message => message.Topic).Order());
    }

    [Fact]
    public async Task A_plug_with_a_kept_session_that_reconnects_gets_no_old_on()
    {
        using SinkRig rig = await SinkRig.StartAsync();
        using MosquittoClient plug = await MosquittoClient.ConnectAsync(rig.Broker.Port, keepSession: true);
        await plug.DisconnectAsync();
        await using (MqttSink sink = await rig.ConnectAsync(Plug))
            sink.Publish(Raise());

        await plug.ReconnectAsync();
        await plug.SyncAsync();
        Assert.Equal(["OFF"], plug.Payloads("cmnd/plug/POWER").Distinct());
    }

    [Fact]
    public async Task A_raise_expires_in_the_broker_and_its_clear_does_not()
    {
        using SinkRig rig = await SinkRig.StartAsync();
        using MosquittoClient away = await MosquittoClient.ConnectAsync(rig.Broker.Port, keepSession: true);
        await away.DisconnectAsync();
        await using (MqttSink sink = await rig.ConnectAsync())
            sink.Publish(Raise());

        // Mosquitto's clock cannot be faked, and counts whole seconds.
        await Task.Delay(Mqtt.Connecting.Message.StartLifetime + TimeSpan.FromSeconds(2));
        await away.ReconnectAsync();
        await away.SyncAsync();
        Assert.Contains("cleared", Assert.Single(away.Payloads(AlertTopic)));
    }

    [Fact]
    public async Task Exit_clears_the_alert_and_stops_every_device_before_saying_offline()
    {
        using SinkRig rig = await SinkRig.StartAsync();
        using MosquittoDevice lamp = await MosquittoDevice.LampAsync(rig.Broker.Port);
        using MosquittoDevice plug = await MosquittoDevice.PlugAsync(rig.Broker.Port);
        await using (MqttSink sink = await rig.ConnectAsync(Lamp, Plug, Speaker))
        {
            sink.Publish(Raise());
            await Eventually.Until(() => lamp.IsOn && plug.IsOn, "both to start");
        }

        await rig.Listener.WaitForAsync(AvailabilityTopic, "offline");
        await Eventually.Until(() => !lamp.IsOn && !plug.IsOn, "both to stop");
        Assert.Contains("\"reason\":\"exit\"", rig.Listener.Payloads(AlertTopic)[^1]);
        Assert.Equal(["play", "stop"], rig.Listener.Payloads("s/cmd"));
    }

    [Fact]
    public async Task A_routine_ends_by_the_wall_clock_when_no_event_comes()
    {
        using SinkRig rig = await SinkRig.StartAsync();
        await using MqttSink sink = await rig.ConnectAsync(Plug);
        sink.Publish(Raise(maxSeconds: 1));

        await rig.Listener.WaitForAsync("cmnd/plug/POWER", "OFF");
        Assert.Equal("10", rig.Listener.Payloads("cmnd/plug/PulseTime")[0]);
    }

    [Fact]
    public async Task Observing_publishes_nothing_that_a_device_or_automation_follows()
    {
        using SinkRig rig = await SinkRig.StartAsync();
        await using (MqttSink sink = await rig.ConnectAsync(
            rig.Options with { Observe = true, Devices = [Routine(Plug), Routine(Lamp)] }))
        {
            sink.Publish(Raise());
            await rig.DrainAsync(sink);
        }

        await rig.Listener.WaitForAsync(AvailabilityTopic, "offline");
        Assert.Equal(2, rig.Listener.Payloads("realtimesleep/ann/observed").Count);
        Assert.DoesNotContain(
            rig.Listener.Messages, m => m.Topic == AlertTopic || m.Topic.Contains("plug") || m.Topic.Contains("lamp"));
        Assert.All(rig.Listener.Payloads("realtimesleep/ann/control/state"), state => Assert.Contains("\"alert\":false", state));
    }

    [Fact]
    public async Task An_unpaced_replay_that_waits_for_room_loses_nothing()
    {
        using SinkRig rig = await SinkRig.StartAsync("allow_anonymous true\nmax_queued_messages 0");
        await using MqttSink sink = await rig.ConnectAsync();
        await Task.Run(() =>
        {
            for (int t = 0; t < 5000; t++)
            {
                sink.WaitForRoom();
                sink.Publish(new FingerprintEvent(t, t, 0));
            }
        });

        await rig.DrainAsync(sink);
        Assert.Equal(5000, rig.Listener.Payloads("realtimesleep/ann/fingerprint").Count);
    }

    [Theory]
    [InlineData("a/b", "a%2Fb")]
    [InlineData("#+", "%23%2B")]
    [InlineData("Zoë 5%", "Zoë 5%25")]
    [InlineData("a\0\n\uFFFF", "a%00%0A%EF%BF%BF")]
    public async Task A_participant_stays_one_topic_level(string participant, string level)
    {
        using SinkRig rig = await SinkRig.StartAsync();
        await using (MqttSink sink = await rig.ConnectAsync(rig.Options with { Participant = participant }))
            sink.Publish(Raise());

        await rig.Listener.WaitForAsync($"realtimesleep/{level}/alert", "cleared");
        Assert.Empty(rig.Notices);
    }

    [Fact]
    public async Task A_hundred_sinks_in_one_process_lose_no_alert()
    {
        using SinkRig rig = await SinkRig.StartAsync("allow_anonymous true\nmax_queued_messages 0");
        MqttSink[] ward = await Task.WhenAll(
            Enumerable.Range(0, 100).Select(bed => rig.ConnectAsync(rig.Options with { Participant = $"{bed}" })));
        Array.ForEach(ward, sink => sink.Publish(Raise()));
        for (int bed = 0; bed < ward.Length; bed++)
            await rig.Listener.WaitForAsync($"realtimesleep/{bed}/alert", "raised");

        await Task.WhenAll(ward.Select(sink => sink.DisposeAsync().AsTask()));
        for (int bed = 0; bed < ward.Length; bed++)
            await rig.Listener.WaitForAsync($"realtimesleep/{bed}/alert", "cleared");
    }

    [Fact]
    public async Task A_late_will_of_an_earlier_run_is_corrected()
    {
        using SinkRig rig = await SinkRig.StartAsync();
        await using MqttSink sink = await rig.ConnectAsync();
        await rig.Listener.PublishAsync(AvailabilityTopic, "offline", retain: true);

        await Eventually.Until(() => rig.Listener.Payloads(AvailabilityTopic).Count == 3, "a third availability");
        Assert.Equal(["online", "offline", "online"], rig.Listener.Payloads(AvailabilityTopic));
    }
}
