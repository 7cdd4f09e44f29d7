using System.Net.Sockets;
using RealtimeSleep.Lsl.Receiving;
using RealtimeSleep.Lsl.Transport;

namespace RealtimeSleep.Lsl.Tests.Support;

/// <summary>Talks to a test's own outlet in bytes.</summary>
internal static class RawClient
{
    /// <summary>The answer: its first <paramref name="length"/> bytes, or without a length all of it.</summary>
    public static async Task<byte[]> Ask(StreamOutlet outlet, byte[] request, int length = int.MaxValue)
    {
        using Socket socket = await OutletRequests.ConnectAsync(outlet.Info, Lab.Deadline);
        var buffer = new ReceiveBuffer(socket);
        try
        {
            await socket.SendAllAsync(request, default);
            if (length == int.MaxValue)
                socket.Shutdown(SocketShutdown.Send);
            while (buffer.Unread.Length < length && await buffer.FillAsync(Lab.Deadline))
            {
            }
        }
        catch (SocketException)
        {
            // The outlet hung up with part of the request unread.
        }

        return buffer.Unread.ToArray();
    }
}
