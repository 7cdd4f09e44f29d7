using System.Net.Sockets;
using System.Runtime.CompilerServices;
using RealtimeSleep.Lsl.Feed;
using RealtimeSleep.Lsl.Timing;
using RealtimeSleep.Lsl.Transport;

namespace RealtimeSleep.Lsl.Receiving;

/// <summary>Decodes straight from the socket when asked. It has no thread and no queue: a slow reader slows the outlet.</summary>
internal sealed class ManagedInlet(
    StreamInfo info, Socket socket, ReceiveBuffer buffer, SampleDecoder decoder, ClockTracker clock)
    : StreamInlet
{
    public override StreamInfo Info => info;

    public override double? TimeCorrectionSeconds => clock.CorrectionSeconds;

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public override async ValueTask<SampleBlock> ReadAsync(CancellationToken cancel = default)
    {
        try
        {
            while (true)
            {
                SampleBlock block = decoder.Decode(buffer.Unread, out int consumed);
                buffer.Consume(consumed);
                if (block.Count > 0)
                    return block;
                int received = await socket.ReceiveAsync(buffer.Free(), cancel).ConfigureAwait(false);
                buffer.Commit(received > 0 ? received : throw new EndOfStreamException());
            }
        }
        catch (InvalidDataException e)
        {
            Close();
            throw OutletRequests.Corrupt(info, e);
        }
        catch (Exception e) when (e is SocketException or EndOfStreamException or ObjectDisposedException)
        {
            Close();
            throw new StreamLostException($"The LSL stream '{info.Name}' has closed.", e);
        }
    }

    // On Unix the runtime is woken by every packet, whether or not a read is waiting,
    // unless the socket's low-water mark is raised.
    public override async Task GatherAsync(TimeSpan time, CancellationToken cancel = default)
    {
        const int GatheredBytes = 32 << 10;
        WakeAt(GatheredBytes);
        try
        {
            await Task.Delay(time, cancel).ConfigureAwait(false);
        }
        finally
        {
            WakeAt(1);
        }
    }

    private protected override void Close()
    {
        socket.Dispose();
        clock.Dispose();
    }

    private void WakeAt(int bytes)
    {
        try
        {
            if (!OperatingSystem.IsWindows())
                socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReceiveLowWater, bytes);
        }
        catch (Exception e) when (Sockets.IsClosure(e))
        {
            // The next read reports the loss.
        }
    }
}
