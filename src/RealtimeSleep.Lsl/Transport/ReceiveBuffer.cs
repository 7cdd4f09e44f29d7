using System.Net.Sockets;
using System.Text;

namespace RealtimeSleep.Lsl.Transport;

/// <summary>
/// The unread bytes of a TCP connection. It grows only when full of bytes that really arrived, never on a peer's word,
/// and each reader refuses what is past its own limit.
/// </summary>
internal sealed class ReceiveBuffer(Socket socket, int initialBytes = 4096)
{
    private byte[] _bytes = new byte[initialBytes];
    private int _start;
    private int _end;
    private int _lineBytes;

    public Span<byte> Unread => _bytes.AsSpan(_start, _end - _start);

    public void Consume(int count) => _start += count;

    public void Commit(int count) => _end += count;

    /// <summary>Room for the next receive, to be followed by <see cref="Commit"/>.</summary>
    public Memory<byte> Free()
    {
        const int EfficientReadBytes = 64 << 10;
        int unread = _end - _start;
        bool grow = _end == _bytes.Length && (unread == _bytes.Length || _bytes.Length < EfficientReadBytes);
        byte[] target = grow ? new byte[_bytes.Length * 2] : _bytes;
        Unread.CopyTo(target);
        (_bytes, _start, _end) = (target, 0, unread);
        return _bytes.AsMemory(_end);
    }

    /// <summary>False at the end of the connection.</summary>
    public async ValueTask<bool> FillAsync(CancellationToken cancel)
    {
        int count = await socket.ReceiveAsync(Free(), cancel).ConfigureAwait(false);
        Commit(count);
        return count > 0;
    }

    /// <summary>A line without its ending, or null at the end of the connection. A refusal's line has no ending.</summary>
    public async ValueTask<string?> ReadLineAsync(CancellationToken cancel)
    {
        int end;
        while ((end = Unread.IndexOf((byte)'\n')) < 0 && _lineBytes + Unread.Length <= LslLimits.HeaderBytes)
        {
            if (!await FillAsync(cancel).ConfigureAwait(false))
                break;
        }

        int length = end < 0 ? Unread.Length : end + 1;
        _lineBytes += length;
        if (_lineBytes > LslLimits.HeaderBytes)
            throw new InvalidDataException($"its headers are longer than {LslLimits.HeaderBytes >> 10} KiB");
        string? line = length == 0 ? null : Encoding.UTF8.GetString(Unread[..length]).TrimEnd('\r', '\n');
        Consume(length);
        return line;
    }

    /// <summary>The header lines up to the empty one.</summary>
    public async ValueTask<Dictionary<string, string>> ReadHeadersAsync(CancellationToken cancel)
    {
        var headers = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        while ((await ReadLineAsync(cancel).ConfigureAwait(false) ?? throw new EndOfStreamException()) is { Length: > 0 } line)
        {
            if (line.Split(';')[0].Split(':', 2, StringSplitOptions.TrimEntries) is [var name, var value])
                headers[name] = value;
        }

        return headers;
    }
}
