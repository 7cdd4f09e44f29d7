using static RealtimeSleep.Mqtt.Tests.Samples;

namespace RealtimeSleep.Mqtt.Tests;

public class DeviceCheckTests
{
    [Fact]
    public async Task It_tells_a_device_that_answers_from_one_that_does_not_and_one_that_cannot()
    {
        using SinkRig rig = await SinkRig.StartAsync();
        using MosquittoDevice plug = await MosquittoDevice.PlugAsync(rig.Broker.Port);
        await rig.Listener.PublishAsync("stat/other/POWER", "ON", retain: true);

        string[] devices = [Plug, "profile=tasmota | kind=plug | topic=other", Speaker];
        CheckResult[] results = await Task.WhenAll(devices.Select(
            keys =>
                DeviceCheck.RunAsync(rig.Options.Broker, Routine(keys), TimeSpan.FromSeconds(1), rig.Notices.Enqueue, default)));

        Assert.Equal([CheckResult.Confirmed, CheckResult.NeverReportedOn, CheckResult.CannotReport], results);
        Assert.Equal((1, false), (plug.Starts, plug.IsOn));
        Assert.DoesNotContain(
            rig.Listener.Messages, message => message.Topic.StartsWith("realtimesleep", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Interrupted_it_still_stops_the_device()
    {
        using SinkRig rig = await SinkRig.StartAsync();
        using MosquittoDevice plug = await MosquittoDevice.PlugAsync(rig.Broker.Port);
        using var interrupt = new CancellationTokenSource();
        Task check = DeviceCheck.RunAsync(
            rig.Options.Broker, Routine(Plug), TimeSpan.FromMinutes(5), rig.Notices.Enqueue, interrupt.Token);
        await Eventually.Until(() => plug.IsOn, "the plug to start");

        await interrupt.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => check);
        await Eventually.Until(() => !plug.IsOn, "the plug to stop");
    }
}
