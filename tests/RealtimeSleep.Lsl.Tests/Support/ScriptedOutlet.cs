using System.Net;
using System.Net.Sockets;
using RealtimeSleep.Lsl.Description;
using RealtimeSleep.Lsl.Receiving;
using RealtimeSleep.Lsl.Transport;

namespace RealtimeSleep.Lsl.Tests.Support;

/// <summary>A data port on loopback that answers with given bytes, then closes.</summary>
internal sealed class ScriptedOutlet : IDisposable
{
    private readonly Socket _listener = Sockets.Bind(SocketType.Stream, IPAddress.Loopback, 0);

    public ScriptedOutlet(StreamInfo info)
    {
        _listener.Listen();
        Info = info with { DataPort = _listener.Port(), Uid = info.Uid is "" ? "uid" : info.Uid };
    }

    public StreamInfo Info { get; }

    public byte[] FullInfo => StreamXmlWriter.Full(Info);

    public async Task Answer(byte[] bytes)
    {
        using Socket socket = await _listener.AcceptAsync(Lab.Deadline);
        try
        {
            await socket.ReceiveAsync(new byte[4096]);
            await socket.SendAllAsync(bytes, default);
        }
        catch (SocketException)
        {
            // The inlet has refused the answer and hung up.
        }
    }

    /// <summary>Runs the inlet's handshake against <paramref name="response"/>, and decodes all that follows.</summary>
    public async Task<Samples> Feed(byte[] response)
    {
        Task answering = Answer(response);
        try
        {
            return await OutletRequests.WithinTime(Info, ReadAll, Lab.Deadline);
        }
        finally
        {
            await answering;
        }
    }

    public void Dispose() => _listener.Dispose();

    private async Task<Samples> ReadAll(CancellationToken cancel)
    {
        using Socket socket = await OutletRequests.ConnectAsync(Info, cancel);
        var (buffer, decoder) = await OutletRequests.StartFeedAsync(socket, Info, cancel);
        var samples = new Samples();
        int consumed;
        do
        {
            samples.Add(decoder.Decode(buffer.Unread, out consumed));
            buffer.Consume(consumed);
        }
        while (consumed > 0 || await buffer.FillAsync(cancel));
        return samples;
    }
}
