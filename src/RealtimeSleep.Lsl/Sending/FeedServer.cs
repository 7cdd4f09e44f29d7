using System.Net.Sockets;
using RealtimeSleep.Lsl.Description;
using RealtimeSleep.Lsl.Discovery;
using RealtimeSleep.Lsl.Transport;

namespace RealtimeSleep.Lsl.Sending;

/// <summary>An outlet's data port. Whatever one client does ends only its own connection.</summary>
internal sealed class FeedServer : IDisposable
{
    private readonly Socket _listener;
    private readonly StreamInfo _info;
    private readonly Listing _listing;
    private readonly byte[] _fullInfo;
    private readonly CancellationTokenSource _stop = new();
    private readonly Gate _hasConsumer = new();
    private readonly Lock _changing = new();
    private volatile Consumer[] _consumers = [];
    private int _connections;

    public FeedServer(Socket listener, StreamInfo info, Listing listing)
    {
        (_listener, _info, _listing, _fullInfo) = (listener, info, listing, StreamXmlWriter.Full(info));
        _ = AcceptAsync();
    }

    public Consumer[] Consumers => _consumers;

    public Task HasConsumer => _hasConsumer.Opened;

    public Task DrainAsync()
    {
        _listener.Dispose();
        return Task.WhenAll(_consumers.Select(consumer => consumer.DrainAsync()));
    }

    public void Dispose()
    {
        _listener.Dispose();
        _stop.Cancel();
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            try
            {
                _ = ServeAsync(await _listener.AcceptAsync().ConfigureAwait(false));
            }
            catch (SocketException)
            {
                // A client gave up, or the process is out of handles for now.
                await Task.Delay(TimeSpan.FromSeconds(0.1)).ConfigureAwait(false);
            }
            catch (ObjectDisposedException)
            {
                return;
            }
        }
    }

    private async Task ServeAsync(Socket socket)
    {
        try
        {
            if (Interlocked.Increment(ref _connections) <= LslLimits.ConnectionsPerOutlet)
                await AnswerAsync(socket).ConfigureAwait(false);
        }
        catch (Exception e) when (Sockets.IsClosure(e) || e is InvalidDataException or EndOfStreamException)
        {
        }
        finally
        {
            Interlocked.Decrement(ref _connections);
            socket.Dispose();
        }
    }

    private async Task AnswerAsync(Socket socket)
    {
        socket.NoDelay = true;
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(_stop.Token);
        timeout.CancelAfter(LslLimits.Handshake);
        (byte[] answer, int bufferSamples) =
            await ReadRequestAsync(new ReceiveBuffer(socket), timeout.Token).ConfigureAwait(false);
        if (bufferSamples == 0)
        {
            await socket.SendAllAsync(answer, timeout.Token).ConfigureAwait(false);
            return;
        }

        // The consumer is listed before it is answered, so it misses nothing that is pushed after its open returns.
        var consumer = new Consumer(socket, bufferSamples);
        Change(consumers => [.. consumers, consumer]);
        try
        {
            await consumer.RunAsync(answer, _stop.Token).ConfigureAwait(false);
        }
        finally
        {
            Change(consumers => [.. consumers.Where(other => other != consumer)]);
        }
    }

    private async Task<Answer> ReadRequestAsync(ReceiveBuffer buffer, CancellationToken cancel)
    {
        switch (await buffer.ReadLineAsync(cancel).ConfigureAwait(false))
        {
            case "LSL:fullinfo":
                return new Answer(_fullInfo, 0);
            case "LSL:shortinfo":
                string query = await buffer.ReadLineAsync(cancel).ConfigureAwait(false) ?? "";
                return new Answer(
                    StreamPredicate.Compile(query)?.Matches(_listing.FullInfo) == true ? _listing.ShortInfo : [], 0);
            case "LSL:streamfeed":
                await buffer.ReadLineAsync(cancel).ConfigureAwait(false);
                return Answer.Unsupported;
            case { } line when line.StartsWith(Answer.FeedMethod, StringComparison.Ordinal):
                return Answer.ToFeedRequest(_info, line, await buffer.ReadHeadersAsync(cancel).ConfigureAwait(false));
            default:
                return new Answer([], 0);
        }
    }

    private void Change(Func<Consumer[], Consumer[]> change)
    {
        lock (_changing)
        {
            _consumers = change(_consumers);
            _hasConsumer.Set(_consumers.Length > 0);
        }
    }
}
