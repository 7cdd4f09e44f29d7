using System.Net;
using System.Net.Sockets;

namespace RealtimeSleep.Lsl.Transport;

/// <summary>Opens IPv4 sockets, each bound to an address so that none is reachable by accident.</summary>
internal static class Sockets
{
    public const int LargestDatagramBytes = 65_536;

    /// <summary>The address to bind in order to talk to <paramref name="peer"/>.</summary>
    public static IPAddress Facing(IPAddress peer) => IPAddress.IsLoopback(peer) ? IPAddress.Loopback : IPAddress.Any;

    public static Socket Bind(SocketType type, IPAddress address, int port, bool shared = false)
    {
        var socket = new Socket(AddressFamily.InterNetwork, type, type == SocketType.Dgram ? ProtocolType.Udp : ProtocolType.Tcp);
        try
        {
            if (shared)
                socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReuseAddress, true);
            socket.Bind(new IPEndPoint(address, port));
            return socket;
        }
        catch (SocketException)
        {
            socket.Dispose();
            throw;
        }
    }

    /// <summary>Takes the first free port of LSL's range, else any port. A TCP socket is left listening.</summary>
    public static Socket BindInRange(SocketType type, IPAddress address, LslSettings settings)
    {
        IEnumerable<int> ports = Enumerable.Range(settings.BasePort, settings.PortRange);
        SocketException? failure = null;
        foreach (int port in settings.AllowRandomPorts ? ports.Append(0) : ports)
        {
            Socket? socket = null;
            try
            {
                socket = Bind(type, address, port);
                if (type == SocketType.Stream)
                    socket.Listen();
                return socket;
            }
            catch (SocketException e)
            {
                socket?.Dispose();
                failure = e;
            }
        }

        throw new LslException($"No LSL port from {settings.BasePort} to {settings.BasePort + settings.PortRange - 1} is free on "
            + $"{address} ({failure!.Message}). Close other LSL programs, or raise PortRange in lsl_api.cfg.", failure);
    }

    public static int Port(this Socket socket) => ((IPEndPoint)socket.LocalEndPoint!).Port;

    /// <summary>A datagram may be lost anyway, so an unreachable network or a closed socket is no failure.</summary>
    public static void TrySend(this Socket socket, ReadOnlySpan<byte> datagram, IPEndPoint target)
    {
        try
        {
            socket.SendTo(datagram, target);
        }
        catch (Exception e) when (e is SocketException or ObjectDisposedException)
        {
        }
    }

    /// <summary>The next datagram's length and sender.</summary>
    public static async ValueTask<(int Length, IPEndPoint Sender)> NextDatagramAsync(
        this Socket socket, byte[] buffer, CancellationToken cancel)
    {
        while (true)
        {
            try
            {
                SocketReceiveFromResult result =
                    await socket.ReceiveFromAsync(buffer, new IPEndPoint(IPAddress.Any, 0), cancel).ConfigureAwait(false);
                return (result.ReceivedBytes, (IPEndPoint)result.RemoteEndPoint);
            }
            catch (SocketException e) when (e.SocketErrorCode is SocketError.ConnectionReset or SocketError.MessageSize)
            {
                // Windows reports an earlier send to a closed port, and an oversized datagram, on the next receive.
            }
        }
    }

    public static async Task SendAllAsync(this Socket socket, ReadOnlyMemory<byte> bytes, CancellationToken cancel)
    {
        while (!bytes.IsEmpty)
            bytes = bytes[await socket.SendAsync(bytes, cancel).ConfigureAwait(false)..];
    }

    /// <summary>Whether this is one of the ways in which a socket's work ends.</summary>
    public static bool IsClosure(Exception e) => e is SocketException or ObjectDisposedException or OperationCanceledException;
}
