namespace RealtimeSleep.EndToEnd.Tests.Devices;

/// <summary>
/// A replay starts a lamp, a plug and <c>device</c>. However it then goes, each ends up off or with its own timer.
/// </summary>
public class ClosedLoopTests
{
    [Fact]
    public async Task The_wearer_falls_asleep()
    {
        using DeviceRoom room = await DeviceRoom.StartAsync();
        ChildProcess speaker = await room.StartSpeakerAsync();
        ChildProcess replay = room.Replay("--speed", "100");

        await AllStoppedAsync(room, speaker);
        Assert.False(replay.HasExited, "It must be sleep that stops them, not the end of the replay.");
        Assert.Contains("\"reason\":\"asleep\"", (await room.Listener.WaitForAsync(DeviceRoom.AlertTopic, "cleared")).Payload);
        Assert.Contains("Off: the wearer is asleep", speaker.Output);
    }

    [Fact]
    public async Task The_broker_is_killed_and_restarted_after_the_wearer_has_fallen_asleep()
    {
        using DeviceRoom room = await DeviceRoom.StartAsync();
        ChildProcess speaker = await room.StartSpeakerAsync();
        ChildProcess replay = room.Replay("--speed", "40");
        await AllRunningAsync(room, speaker);

        room.Broker.Kill();
        await Eventually.Until(() => replay.Output.Contains("\"cleared\""), "the monitor to go on without its broker");
        Assert.True(room.Lamp.IsOn && room.Plug.IsOn);
        await room.Broker.RestartAsync();
        await Eventually.Until(() => replay.Errors.Contains("Connected to the MQTT broker"), "the monitor to reconnect");
        await room.Lamp.ReconnectAsync();
        await room.Plug.ReconnectAsync();

        await AllStoppedAsync(room, speaker);
        Assert.Contains("Off: the connection to the broker was lost", speaker.Output);
    }

    [Fact]
    public async Task The_monitor_is_killed_and_its_next_run_sends_the_stops()
    {
        using DeviceRoom room = await DeviceRoom.StartAsync();
        ChildProcess speaker = await room.StartSpeakerAsync();
        ChildProcess replay = room.Replay("--speed", "40");
        await AllRunningAsync(room, speaker);

        replay.Kill();
        await Eventually.Until(() => speaker.Output.Contains("Off: the monitor went offline"), "device to hear the last will");
        Assert.Equal((true, 900, true, 600), (room.Lamp.IsOn, room.Lamp.TimerSeconds, room.Plug.IsOn, room.Plug.TimerSeconds));

        Assert.Equal(0, await room.Replay("--duration", "10").Exited());
        await AllStoppedAsync(room, speaker);
    }

    [Fact]
    public async Task Home_assistant_pauses_it()
    {
        using DeviceRoom room = await DeviceRoom.StartAsync();
        ChildProcess speaker = await room.StartSpeakerAsync();
        room.Replay("--speed", "40");
        await AllRunningAsync(room, speaker);

        await room.Listener.PublishAsync("realtimesleep/me/control/pause", "ON");
        await AllStoppedAsync(room, speaker);
        Assert.Contains("Off: alerts are paused", speaker.Output);
    }

    [Fact]
    public async Task A_control_night_decides_and_switches_nothing()
    {
        using DeviceRoom room = await DeviceRoom.StartAsync();
        ChildProcess speaker = await room.StartSpeakerAsync();
        ChildProcess replay = room.Replay("--observe", "--duration", "300");

        Assert.Equal(0, await replay.Exited());
        await room.Listener.WaitForAsync(DeviceRoom.AvailabilityTopic, "offline");
        speaker.Signal("TERM");
        Assert.Equal(0, await speaker.Exited());
        Assert.Contains("\"raised\"", replay.Output);
        Assert.Equal((0, 0, ""), (room.Lamp.Starts, room.Plug.Starts, speaker.Output));
    }

    private static Task AllRunningAsync(DeviceRoom room, ChildProcess speaker) => Eventually.Until(
        () => room.Lamp is { IsOn: true, TimerSeconds: > 0 } && room.Plug.IsOn && speaker.Output.Contains("On:"),
        "all three to start");

    private static async Task AllStoppedAsync(DeviceRoom room, ChildProcess speaker)
    {
        await Eventually.Until(
            () => room.Lamp is { Starts: > 0, IsOn: false } && room.Plug is { Starts: > 0, IsOn: false }
                && speaker.Output.Contains("Off:"),
            "all three to stop");
        Assert.Equal((1, 1, 2), (room.Lamp.Starts, room.Plug.Starts, speaker.OutputLines.Count));
    }
}
