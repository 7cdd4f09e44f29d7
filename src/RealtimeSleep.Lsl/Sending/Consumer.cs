using System.Buffers;
using System.Net.Sockets;
using RealtimeSleep.Lsl.Transport;

namespace RealtimeSleep.Lsl.Sending;

/// <summary>The encoded samples of one push, shared by all consumers.</summary>
internal readonly record struct Chunk(byte[] Bytes, int Samples);

/// <summary>One connected inlet, and the chunks that it has not yet taken.</summary>
internal sealed class Consumer(Socket socket, int mostSamples)
{
    private const int BatchBytes = 64 << 10;

    // liblsl discards what its user has not pulled when the connection ends, so the end is held back a moment.
    private static readonly TimeSpan Linger = TimeSpan.FromSeconds(0.5);
    private readonly Queue<Chunk> _queue = new();
    private readonly Gate _work = new();
    private readonly Gate _room = new();
    private readonly TaskCompletionSource _gone = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long _queuedBytes;
    private long _queuedSamples;
    private bool _ending;

    public Task HasRoom => _room.Opened;

    public void Enqueue(Chunk chunk, bool dropOldest)
    {
        lock (_queue)
        {
            if (_ending)
                return;
            _queue.Enqueue(chunk);
            _queuedBytes += chunk.Bytes.Length;
            _queuedSamples += chunk.Samples;
            while (dropOldest && _queue.Count > 1
                && (_queuedSamples > mostSamples || _queuedBytes > LslLimits.QueuedBytesPerConsumer))
            {
                Dequeue();
            }

            UpdateGates();
        }
    }

    /// <summary>Completes when the inlet has read everything and closed its side, or has gone.</summary>
    public Task DrainAsync()
    {
        End();
        return _gone.Task;
    }

    /// <summary>Sends <paramref name="greeting"/> and then the chunks, until the inlet closes.</summary>
    public async Task RunAsync(byte[] greeting, CancellationToken cancel)
    {
        _ = SendAsync(greeting, cancel);
        try
        {
            // An inlet sends nothing after its request, so this read ends when it leaves.
            byte[] ignored = new byte[256];
            while (await socket.ReceiveAsync(ignored, cancel).ConfigureAwait(false) > 0)
            {
            }
        }
        finally
        {
            End();
            socket.Dispose();
            _gone.SetResult();
        }
    }

    private async Task SendAsync(byte[] greeting, CancellationToken cancel)
    {
        lock (_queue)
            UpdateGates();
        var batch = new ArrayBufferWriter<byte>();
        batch.Write(greeting);
        try
        {
            do
            {
                await socket.SendAllAsync(batch.WrittenMemory, cancel).ConfigureAwait(false);
                await _work.Opened.ConfigureAwait(false);
            }
            while (TakeBatch(batch));
            await Task.Delay(Linger, cancel).ConfigureAwait(false);
            socket.Shutdown(SocketShutdown.Send);
        }
        catch (Exception e) when (Sockets.IsClosure(e))
        {
            socket.Dispose();
        }
    }

    private bool TakeBatch(ArrayBufferWriter<byte> batch)
    {
        batch.ResetWrittenCount();
        lock (_queue)
        {
            bool more = _queue.Count > 0 || !_ending;
            while (_queue.Count > 0 && batch.WrittenCount < BatchBytes)
                batch.Write(Dequeue().Bytes);
            UpdateGates();
            return more;
        }
    }

    private Chunk Dequeue()
    {
        Chunk chunk = _queue.Dequeue();
        _queuedBytes -= chunk.Bytes.Length;
        _queuedSamples -= chunk.Samples;
        return chunk;
    }

    private void End()
    {
        lock (_queue)
        {
            _ending = true;
            UpdateGates();
        }
    }

    private void UpdateGates()
    {
        _work.Set(_ending || _queue.Count > 0);
        _room.Set(_ending || _queuedBytes < 2 * BatchBytes);
    }
}
