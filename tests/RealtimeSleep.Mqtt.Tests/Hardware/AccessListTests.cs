using System.Collections.Concurrent;
using RealtimeSleep.Mqtt.Tests.Connecting;
using static RealtimeSleep.Mqtt.Tests.Samples;

namespace RealtimeSleep.Mqtt.Tests.Hardware;

/// <summary>Runs hardware/mosquitto as shipped, but for its listener and the folder of its files.</summary>
public sealed class AccessListTests : IAsyncLifetime
{
    private const string Password = "test-password";

    private readonly TempFolder _folder = new();
    private readonly ConcurrentQueue<string> _notices = new();
    private MosquittoBroker _broker = null!;

    public async ValueTask InitializeAsync()
    {
        string shipped = Path.Combine(Prerequisites.RepositoryRoot, "hardware", "mosquitto");
        string[] users = ["ann", "ann-devices", "bob", "bob-devices", "homeassistant", "zigbee2mqtt"];
        string passwords = _folder.Write("realtime-sleep.passwords", string.Concat(users.Select(user => $"{user}:{Password}\n")));
        using (var hashing = new ChildProcess(Prerequisites.Program("mosquitto_passwd"), ["-U", passwords]))
            Assert.Equal(0, await hashing.Exited());
        File.Copy(Path.Combine(shipped, "realtime-sleep.acl"), _folder.File("realtime-sleep.acl"));
        _broker = await MosquittoBroker.StartAsync(string.Join('\n', File.ReadLines(Path.Combine(shipped, "realtime-sleep.conf"))
            .Where(line => !line.StartsWith("listener", StringComparison.Ordinal))
            .Select(line => line.Replace("/etc/mosquitto", _folder.Path))));
    }

    [Fact]
    public async Task A_night_reaches_its_own_devices_and_home_assistant_and_nobody_else()
    {
        using MosquittoClient bob = await SignInAsync("bob"), bobsDevices = await SignInAsync("bob-devices");
        using MosquittoClient devices = await SignInAsync("ann-devices"), home = await SignInAsync("homeassistant");
        using MosquittoClient bridge = await SignInAsync("zigbee2mqtt");
        await using (MqttSink sink = StartAnnsMonitorAs("ann"))
        {
            sink.Publish(Raise());
            await devices.WaitForAsync("cmnd/ann-plug/POWER", "ON");
            Assert.True(await devices.PublishAsync("stat/ann-plug/POWER", "ON"));
            Assert.True(await home.PublishAsync("realtimesleep/ann/control/pause", "ON"));
            await home.WaitForAsync("realtimesleep/ann/control/state", "\"paused\":true");
        }

        await devices.WaitForAsync(AlertTopic, "raised");
        await bridge.WaitForAsync("zigbee2mqtt/ann/lamp/set", "OFF");
        await home.WaitForAsync("homeassistant/device/realtimesleep_ann/config");
        Assert.Empty(_notices);
        Assert.DoesNotContain(bridge.Messages, message => message.Topic.StartsWith("realtimesleep", StringComparison.Ordinal));

        // Bob's own message comes after anything of Ann's that had leaked.
        await bob.PublishAsync("realtimesleep/bob/alert", "own");
        foreach (MosquittoClient other in new[] { bob, bobsDevices })
        {
            await other.WaitForAsync("realtimesleep/bob/alert");
            Assert.Single(other.Messages);
        }
    }

    [Theory]
    [InlineData("bob", AlertTopic)]
    [InlineData("bob", "realtimesleep/ann/control/pause")]
    [InlineData("bob", "cmnd/ann-plug/POWER")]
    [InlineData("bob", "zigbee2mqtt/ann/lamp/set")]
    [InlineData("bob-devices", "ann-node/switch/diffuser/command")]
    [InlineData("ann-devices", AlertTopic)]
    [InlineData("homeassistant", AlertTopic)]
    public async Task Nobody_else_can_raise_an_alert_or_switch_a_device(string user, string topic)
    {
        using MosquittoClient client = await SignInAsync(user);
        Assert.False(await client.PublishAsync(topic, "ON"));
    }

    [Fact]
    public async Task A_monitor_with_the_wrong_login_or_none_is_told_what_is_refused()
    {
        await using MqttSink sink = StartAnnsMonitorAs("bob");
        await Eventually.Until(() => !_notices.IsEmpty, "a notice");
        Assert.Contains("access list", _notices.First());
        Assert.Contains("refused the login", await BrokerLinkTests.ProblemAsync(BrokerAddress.Parse(_broker.Url)));
    }

    public ValueTask DisposeAsync()
    {
        _broker?.Dispose();
        _folder.Dispose();
        return ValueTask.CompletedTask;
    }

    private Task<MosquittoClient> SignInAsync(string user) => MosquittoClient.ConnectAsync(_broker.Port, "#", user, Password);

    private MqttSink StartAnnsMonitorAs(string user)
    {
        var options = new MqttSinkOptions
        {
            Broker = BrokerAddress.Parse(_broker.Url, user, Password),
            Participant = "ann",
            Devices = [Routine(Plug.Replace("topic=", "topic=ann-")), Routine(Lamp.Replace("name=", "name=ann/"))],
        };
        return MqttSink.Start(options, new(), _notices.Enqueue, TimeProvider.System);
    }
}
