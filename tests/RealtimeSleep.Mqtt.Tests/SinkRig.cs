using System.Collections.Concurrent;
using RealtimeSleep.Monitoring.Alerts;
using RealtimeSleep.Monitoring.Events;

namespace RealtimeSleep.Mqtt.Tests;

/// <summary>Mosquitto, a subscriber to everything, and what a sink for the participant "ann" needs.</summary>
internal sealed class SinkRig(MosquittoBroker broker, MosquittoClient listener) : IDisposable
{
    private int _barriers;

    public MosquittoBroker Broker => broker;

    public MosquittoClient Listener => listener;

    public TempFolder Folder { get; } = new();

    public AlertControl Control { get; } = new();

    public ConcurrentQueue<string> Notices { get; } = new();

    public MqttSinkOptions Options =>
        new() { Broker = BrokerAddress.Parse(broker.Url), Participant = "ann", StateFolder = Folder.Path };

    public static async Task<SinkRig> StartAsync(string settings = "allow_anonymous true")
    {
        MosquittoBroker broker = await MosquittoBroker.StartAsync(settings);
        return new SinkRig(broker, await MosquittoClient.ConnectAsync(broker.Port));
    }

    public async Task<MqttSink> ConnectAsync(MqttSinkOptions? options = null, TimeProvider? clock = null)
    {
        var sink = MqttSink.Start(options ?? Options, Control, Notices.Enqueue, clock ?? TimeProvider.System);
        Assert.True(await sink.WaitUntilConnectedAsync(Eventually.Deadline), sink.Problem);
        return sink;
    }

    public Task<MqttSink> ConnectAsync(params string[] devices) =>
        ConnectAsync(Options with { Devices = [.. devices.Select(Samples.Routine)] });

    /// <summary>Returns once the listener has all that the sink sent for the events published so far.</summary>
    public async Task DrainAsync(MqttSink sink)
    {
        int mark = 1_000_000 + ++_barriers;
        sink.Publish(new SummaryEvent(mark, 0, 0));
        await listener.WaitForAsync("realtimesleep/ann/summary", $"{mark}");
    }

    public void Dispose()
    {
        listener.Dispose();
        broker.Dispose();
        Folder.Dispose();
    }
}
