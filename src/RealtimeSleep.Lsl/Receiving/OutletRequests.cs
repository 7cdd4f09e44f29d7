using System.Net.Sockets;
using System.Text;
using RealtimeSleep.Lsl.Description;
using RealtimeSleep.Lsl.Feed;
using RealtimeSleep.Lsl.Transport;

namespace RealtimeSleep.Lsl.Receiving;

/// <summary>An inlet's side of the exchanges on an outlet's data port.</summary>
internal static class OutletRequests
{
    private const byte BoostArchiveStart = 0x7F;
    private const double BufferSeconds = 360;

    /// <summary>Runs an exchange under the handshake's time limit, and turns its failures into sentences.</summary>
    public static async Task<T> WithinTime<T>(
        StreamInfo stream, Func<CancellationToken, Task<T>> exchange, CancellationToken cancel)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        timeout.CancelAfter(LslLimits.Handshake);
        try
        {
            return await exchange(timeout.Token).ConfigureAwait(false);
        }
        catch (InvalidDataException e)
        {
            throw Corrupt(stream, e);
        }
        catch (Exception e) when (e is SocketException or EndOfStreamException or OperationCanceledException)
        {
            cancel.ThrowIfCancellationRequested();
            throw new StreamLostException($"The LSL stream '{stream.Name}' does not answer on TCP port {stream.DataPort} of "
                + $"{stream.Address}. Check that its program still runs, and that no firewall blocks the port.", e);
        }
    }

    public static LslException Corrupt(StreamInfo stream, InvalidDataException e) =>
        new($"The LSL stream '{stream.Name}' was refused: {e.Message}. Check the program that sends it.", e);

    public static LslException OldProtocol(StreamInfo stream) => new(
        $"The LSL stream '{stream.Name}' uses protocol 100, which only liblsl reads. Update the sender to liblsl 1.10 or later, "
        + "remove UseProtocolVersion from its lsl_api.cfg, or receive through liblsl.");

    public static async Task<Socket> ConnectAsync(StreamInfo stream, CancellationToken cancel)
    {
        if (stream.DataPort == 0)
        {
            throw new LslException(
                $"The LSL stream '{stream.Name}' offers no IPv4 port. Allow IPv4 in the sender's lsl_api.cfg.");
        }

        Socket socket = Sockets.Bind(SocketType.Stream, Sockets.Facing(stream.Address), 0);
        try
        {
            // A sender that loses power closes nothing; keep-alive notices, even on a stream that is rightly silent.
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, 5);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, 1);
            await socket.ConnectAsync(stream.Address, stream.DataPort, cancel).ConfigureAwait(false);
            return socket;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    public static async Task<StreamInfo> FullInfoAsync(StreamInfo stream, CancellationToken cancel)
    {
        using Socket socket = await ConnectAsync(stream, cancel).ConfigureAwait(false);
        await socket.SendAllAsync("LSL:fullinfo\r\n"u8.ToArray(), cancel).ConfigureAwait(false);
        var buffer = new ReceiveBuffer(socket);
        while (await buffer.FillAsync(cancel).ConfigureAwait(false))
        {
            if (buffer.Unread.Length >= LslLimits.XmlBytes)
                throw StreamXmlReader.TooLarge();
        }

        StreamInfo info = buffer.Unread.IsEmpty ? throw new EndOfStreamException() : StreamXmlReader.Read(buffer.Unread);
        // Ports are reused, and the outlet that has this one now may be another person's.
        return info.Uid == stream.Uid
            ? info with { Address = stream.Address, DataPort = stream.DataPort }
            : throw new EndOfStreamException();
    }

    public static async Task<(ReceiveBuffer, SampleDecoder)> StartFeedAsync(
        Socket socket, StreamInfo info, CancellationToken cancel)
    {
        await socket.SendAllAsync(FeedRequest(info), cancel).ConfigureAwait(false);
        var buffer = new ReceiveBuffer(socket);
        if (await buffer.FillAsync(cancel).ConfigureAwait(false) && buffer.Unread[0] == BoostArchiveStart)
            throw OldProtocol(info);
        CheckStatus(await buffer.ReadLineAsync(cancel).ConfigureAwait(false));
        bool bigEndian = IsBigEndian(info, await buffer.ReadHeadersAsync(cancel).ConfigureAwait(false));
        var patterns = new SampleDecoder(info, bigEndian);
        foreach (int offset in TestPattern.Offsets)
        {
            while (!TakePattern(buffer, patterns, info, offset))
            {
                if (!await buffer.FillAsync(cancel).ConfigureAwait(false))
                    throw new EndOfStreamException();
            }
        }

        return (buffer, new SampleDecoder(info, bigEndian));
    }

    public static byte[] FeedRequest(StreamInfo info) => Encoding.UTF8.GetBytes(
        $"LSL:streamfeed/110 {info.Uid.ReplaceLineEndings("")}\r\n"
        + "Native-Byte-Order: 1234\r\nEndian-Performance: 0\r\nHas-IEEE754-Floats: 1\r\nSupports-Subnormals: 1\r\n"
        + $"Value-Size: {info.Format.ValueBytes()}\r\nData-Protocol-Version: 110\r\n"
        + $"Max-Buffer-Length: {(int)(Math.Max(info.RateHz, 100) * BufferSeconds)}\r\nMax-Chunk-Length: 0\r\n\r\n");

    private static void CheckStatus(string? line)
    {
        switch (line?.Split(' ', 3))
        {
            case null or [_, "404", ..]:
                throw new EndOfStreamException();
            case [var version, "200", ..] when version.StartsWith("LSL/1", StringComparison.Ordinal):
                return;
            default:
                throw new InvalidDataException($"it answered '{line![..Math.Min(line.Length, 60)]}' instead of 'LSL/110 200 OK'");
        }
    }

    private static bool IsBigEndian(StreamInfo info, Dictionary<string, string> headers)
    {
        if (headers.GetValueOrDefault("Data-Protocol-Version") != "110")
            throw OldProtocol(info);
        if (!headers.GetValueOrDefault("UID", info.Uid).Equals(info.Uid, StringComparison.OrdinalIgnoreCase))
            throw new EndOfStreamException();
        return headers.GetValueOrDefault("Byte-Order", "0") switch
        {
            "1234" or "0" => false,
            "4321" => true,
            _ => throw new InvalidDataException("its byte order is neither little- nor big-endian"),
        };
    }

    private static bool TakePattern(ReceiveBuffer buffer, SampleDecoder decoder, StreamInfo info, int offset)
    {
        SampleBlock sample = decoder.Decode(buffer.Unread, out int consumed, mostSamples: 1);
        buffer.Consume(consumed);
        return consumed > 0 && (TestPattern.Matches(info, offset, sample)
            ? true
            : throw new InvalidDataException("its test pattern does not fit the format that it declares"));
    }
}
