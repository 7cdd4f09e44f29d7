namespace RealtimeSleep.Recordings.Files;

/// <summary>Reads forwards through a buffer, and hands out its bytes without copying them.</summary>
internal sealed class ByteCursor(Stream content, int bufferBytes) : IDisposable
{
    private byte[] _buffer = new byte[bufferBytes];
    private int _start;
    private int _end;

    public long Position { get; private set; }

    /// <summary>The next bytes, valid until the next call; fewer than asked only at the end of the file.</summary>
    public ReadOnlySpan<byte> Take(int count)
    {
        if (_end - _start < count)
            count = Fill(count);
        _start += count;
        Position += count;
        return _buffer.AsSpan(_start - count, count);
    }

    /// <summary>The next byte, or -1 at the end of the file.</summary>
    public int TakeByte() => Take(1) is [var value] ? value : -1;

    /// <summary>Moves forwards to a position, or to the end of the file if that comes first.</summary>
    public bool SkipTo(long position)
    {
        while (Position < position)
        {
            if (_start == _end && content is StoredStream stored)
            {
                Position += stored.Skip(position - Position);
                break;
            }
            if (Take((int)Math.Min(position - Position, _start < _end ? _end - _start : _buffer.Length)).IsEmpty)
                break;
        }
        return Position >= position;
    }

    public void Dispose() => content.Dispose();

    private int Fill(int count)
    {
        byte[] target = count > _buffer.Length ? new byte[count] : _buffer;
        _buffer.AsSpan(_start.._end).CopyTo(target);
        (_buffer, _start, _end) = (target, 0, _end - _start);
        _end += content.ReadAtLeast(_buffer.AsSpan(_end), count - _end, throwOnEndOfStream: false);
        return Math.Min(count, _end);
    }
}
