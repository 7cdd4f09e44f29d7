using System.Buffers.Binary;
using RealtimeSleep.Recordings.Files;

namespace RealtimeSleep.Recordings.Xdf;

internal enum XdfTag : ushort
{
    FileHeader = 1,
    StreamHeader,
    Samples,
    ClockOffset,
    Boundary,
    StreamFooter,
}

/// <summary>Walks an XDF file's chunks: a length, a tag, for most a stream's id, then content. It resumes after damage.</summary>
internal sealed class XdfChunks(InputFile file, Action<string> notify) : IDisposable
{
    private readonly ByteCursor _cursor = file.OpenCursor();
    private long _end = Magic.Length;

    public static ReadOnlySpan<byte> Magic => "XDF:"u8;

    public static ReadOnlySpan<byte> BoundaryMark =>
        [0x43, 0xA5, 0x46, 0xDC, 0xCB, 0xF5, 0x41, 0x0F, 0xB3, 0x0E, 0xD5, 0x46, 0x73, 0x83, 0xCB, 0xE4];

    public XdfTag Tag { get; private set; }

    public uint StreamId { get; private set; }

    public long Start { get; private set; }

    public long Position => _cursor.Position;

    public long BytesLeft => _end - _cursor.Position;

    /// <summary>Makes the next chunk the one at this position.</summary>
    public void SkipTo(long chunkStart) => _end = chunkStart;

    public bool MoveNext()
    {
        if (!_cursor.SkipTo(_end))
            return CutShort();
        while (true)
        {
            Start = _cursor.Position;
            int lengthBytes = _cursor.TakeByte();
            if (lengthBytes < 0)
                return false;
            _end = long.MaxValue;
            if (lengthBytes is 1 or 4 or 8)
            {
                if (!TryTakeInteger(lengthBytes, out long length) || !TryTakeInteger(2, out long tag))
                    return CutShort();
                if (length > Limits.XdfChunkBytes && tag is >= 1 and <= 6)
                {
                    throw file.Error($"a chunk at byte {Start} declares {length} bytes, "
                        + $"past the limit of {Limits.XdfChunkBytes >> 30} GB. The file is damaged.");
                }
                if (length is >= 2 and <= Limits.XdfChunkBytes)
                    return Enter((XdfTag)tag, length);
            }
            if (!FindBoundary())
                return false;
        }
    }

    /// <summary>The chunk's next bytes; false if the chunk or the file ends first.</summary>
    public bool TryTake(int count, out ReadOnlySpan<byte> bytes)
    {
        bytes = count <= BytesLeft ? _cursor.Take(count) : default;
        return bytes.Length == count;
    }

    /// <summary>A count: one byte that says 1, 4 or 8, then as many.</summary>
    public bool TryTakeCount(out long count)
    {
        count = 0;
        return TryTake(1, out var width) && width[0] is 1 or 4 or 8 && TryTakeInteger(width[0], out count) && count >= 0;
    }

    /// <summary>Gives up on the present chunk, whose content makes no sense.</summary>
    public void Abandon()
    {
        if (_cursor.SkipTo(_end))
            notify("Part of the file is damaged, and its samples are left out.");
    }

    public void Dispose() => _cursor.Dispose();

    private bool Enter(XdfTag tag, long length)
    {
        (Tag, _end) = (tag, _cursor.Position - 2 + length);
        bool hasId = tag is XdfTag.StreamHeader or XdfTag.Samples or XdfTag.ClockOffset or XdfTag.StreamFooter;
        long id = 0;
        if (hasId && !TryTakeInteger(4, out id))
            Tag = default;
        StreamId = (uint)id;
        return true;
    }

    private bool TryTakeInteger(int width, out long value)
    {
        bool whole = TryTake(width, out var bytes);
        value = !whole ? 0 : width switch
        {
            1 => bytes[0],
            2 => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
            4 => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            _ => (long)Math.Min(BinaryPrimitives.ReadUInt64LittleEndian(bytes), long.MaxValue),
        };
        return whole;
    }

    private bool FindBoundary()
    {
        notify("Part of the file is damaged; reading goes on from the next boundary mark, if there is one.");
        for (int matched = 0; matched < BoundaryMark.Length;)
        {
            int next = _cursor.TakeByte();
            if (next < 0)
                return false;
            matched = next == BoundaryMark[matched] ? matched + 1 : next == BoundaryMark[0] ? 1 : 0;
        }
        return true;
    }

    private bool CutShort()
    {
        notify("The file is cut short in the middle of a chunk; reading what is there.");
        return false;
    }
}
