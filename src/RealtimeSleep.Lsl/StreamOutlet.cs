using System.Net.Sockets;
using System.Numerics;
using RealtimeSleep.Lsl.Description;
using RealtimeSleep.Lsl.Discovery;
using RealtimeSleep.Lsl.Feed;
using RealtimeSleep.Lsl.Sending;
using RealtimeSleep.Lsl.Transport;

namespace RealtimeSleep.Lsl;

/// <summary>
/// Serves one stream. Values go sample by sample with all channels of each, and stamps are seconds on
/// <see cref="LslSettings.Clock"/>. A consumer gets only what is pushed after it has connected.
/// </summary>
public sealed class StreamOutlet : IDisposable
{
    private readonly Responder _responder;
    private readonly Listing _listing;
    private readonly FeedServer _server;
    private int _disposed;

    /// <summary>Opens the ports, and from then on answers discovery.</summary>
    /// <exception cref="LslException">The description is past a limit, a setting is bad, or no port is free.</exception>
    public StreamOutlet(StreamInfo info, LslSettings settings)
    {
        // What this library would refuse to read, it refuses to send.
        StreamXmlReader.Read(StreamXmlWriter.Full(info));
        Socket listener = Sockets.BindInRange(SocketType.Stream, settings.Validated().ListenAddress, settings);
        try
        {
            _responder = Responder.Share(settings);
        }
        catch (LslException)
        {
            listener.Dispose();
            throw;
        }

        Info = info with
        {
            Uid = Guid.NewGuid().ToString(),
            Hostname = Environment.MachineName,
            SessionId = settings.SessionId,
            ProtocolVersion = 110,
            CreatedAtSeconds = LslClock.Seconds(settings.Clock),
            DataPort = listener.Port(),
            ServicePort = _responder.ServicePort,
        };
        _listing = new Listing(StreamXmlWriter.Short(Info), StreamXmlWriter.Navigator(Info));
        _server = new FeedServer(listener, Info, _listing);
        _responder.Add(_listing);
    }

    /// <summary>The description as it is served.</summary>
    public StreamInfo Info { get; }

    /// <summary>How many inlets are connected.</summary>
    public int ConsumerCount => _server.Consumers.Length;

    /// <summary>Completes once an inlet is connected.</summary>
    public Task WaitForConsumerAsync(CancellationToken cancel = default) => _server.HasConsumer.WaitAsync(cancel);

    /// <summary>Sends numbers without waiting. A consumer that is six minutes behind loses its oldest samples.</summary>
    public void Push<T>(ReadOnlySpan<T> values, ReadOnlySpan<double> timestamps)
        where T : INumberBase<T> => Send(new Chunk(SampleEncoder.Encode(Info, values, timestamps), timestamps.Length));

    /// <summary>Sends text without waiting. A consumer that is far behind loses its oldest samples.</summary>
    public void Push(ReadOnlySpan<string> values, ReadOnlySpan<double> timestamps) =>
        Send(new Chunk(SampleEncoder.Encode(Info, values, timestamps), timestamps.Length));

    /// <summary>Sends numbers without loss: it waits while a consumer is behind. Await each call before the next.</summary>
    public ValueTask PushAsync<T>(ReadOnlySpan<T> values, ReadOnlySpan<double> timestamps, CancellationToken cancel = default)
        where T : INumberBase<T> =>
            SendAsync(new Chunk(SampleEncoder.Encode(Info, values, timestamps), timestamps.Length), cancel);

    /// <summary>Sends text without loss: it waits while a consumer is behind. Await each call before the next.</summary>
    public ValueTask PushAsync(
        ReadOnlySpan<string> values, ReadOnlySpan<double> timestamps, CancellationToken cancel = default) =>
        SendAsync(new Chunk(SampleEncoder.Encode(Info, values, timestamps), timestamps.Length), cancel);

    /// <summary>Leaves discovery, delivers all that was pushed, and then closes.</summary>
    public async Task CompleteAsync(CancellationToken cancel = default)
    {
        _responder.Remove(_listing);
        await _server.DrainAsync().WaitAsync(cancel).ConfigureAwait(false);
        Dispose();
    }

    /// <summary>Closes at once, and discards what is still queued.</summary>
    public void Dispose()
    {
        if (Interlocked.Exchange(ref _disposed, 1) == 1)
            return;
        _responder.Remove(_listing);
        _responder.Dispose();
        _server.Dispose();
    }

    private void Send(Chunk chunk)
    {
        ObjectDisposedException.ThrowIf(_disposed == 1, this);
        foreach (Consumer consumer in _server.Consumers)
            consumer.Enqueue(chunk, dropOldest: true);
    }

    private async ValueTask SendAsync(Chunk chunk, CancellationToken cancel)
    {
        ObjectDisposedException.ThrowIf(_disposed == 1, this);
        Consumer[] consumers = _server.Consumers;
        foreach (Consumer consumer in consumers)
            await consumer.HasRoom.WaitAsync(cancel).ConfigureAwait(false);
        foreach (Consumer consumer in consumers)
            consumer.Enqueue(chunk, dropOldest: false);
    }
}
