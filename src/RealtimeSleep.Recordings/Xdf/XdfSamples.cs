using System.Buffers.Binary;
using RealtimeSleep.Recordings.Files;
using RealtimeSleep.Recordings.Text;

namespace RealtimeSleep.Recordings.Xdf;

internal enum XdfFormat
{
    Float32,
    Double64,
    Int8,
    Int16,
    Int32,
    Int64,
    String,
}

/// <summary>
/// Decodes one stream's samples, each an optional stamp and then its values, from that stream's chunks in turn.
/// </summary>
internal sealed class XdfSamples(InputFile file, RecordedStream stream, XdfFormat format)
{
    private readonly int _sampleBytes = stream.Channels.Count * (format switch
    {
        XdfFormat.Int8 => 1,
        XdfFormat.Int16 => 2,
        XdfFormat.Float32 or XdfFormat.Int32 => 4,
        _ => 8,
    });

    private readonly double _periodSeconds = stream.RateHz > 1e-9 ? 1 / stream.RateHz : 0;
    private long _left;
    private double _stated;
    private long _sinceStated;

    /// <summary>Of the sample last read, on the sender's clock.</summary>
    public double Stamp { get; private set; }

    public string Text { get; private set; } = "";

    public void BeginChunk(XdfChunks chunks)
    {
        if (!chunks.TryTakeCount(out _left))
            Abandon(chunks);
    }

    /// <summary>The chunk's next sample. Its values are passed over if there is no room for them.</summary>
    public bool Read(XdfChunks chunks, Span<double> values)
    {
        if (_left <= 0)
            return false;
        _left--;
        if (!TryReadStamp(chunks))
            return Abandon(chunks);
        if (format == XdfFormat.String)
            return TryReadText(chunks) || Abandon(chunks);
        if (!chunks.TryTake(_sampleBytes, out var bytes))
            return Abandon(chunks);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = format switch
            {
                XdfFormat.Float32 => BinaryPrimitives.ReadSingleLittleEndian(bytes[(4 * i)..]),
                XdfFormat.Double64 => BinaryPrimitives.ReadDoubleLittleEndian(bytes[(8 * i)..]),
                XdfFormat.Int8 => (sbyte)bytes[i],
                XdfFormat.Int16 => BinaryPrimitives.ReadInt16LittleEndian(bytes[(2 * i)..]),
                XdfFormat.Int32 => BinaryPrimitives.ReadInt32LittleEndian(bytes[(4 * i)..]),
                _ => (double)BinaryPrimitives.ReadInt64LittleEndian(bytes[(8 * i)..]),
            };
        }
        return true;
    }

    private bool TryReadStamp(XdfChunks chunks)
    {
        if (!chunks.TryTake(1, out var width) || width[0] is not (0 or 8))
            return false;
        _sinceStated++;
        if (width[0] == 8)
        {
            if (!chunks.TryTake(8, out var bytes))
                return false;
            if (BinaryPrimitives.ReadDoubleLittleEndian(bytes) is var stated && Math.Abs(stated) < 1e20)
                (_stated, _sinceStated) = (stated, 0);
        }
        Stamp = _stated + (_sinceStated * _periodSeconds);
        return true;
    }

    private bool TryReadText(XdfChunks chunks)
    {
        string[] texts = new string[stream.Channels.Count];
        long total = 0;
        for (int i = 0; i < texts.Length; i++)
        {
            if (!chunks.TryTakeCount(out long length))
                return false;
            if (length > Limits.StringBytes - total)
            {
                throw file.Error(
                    $"a marker of {Printable.Quote(stream.Name)} is past the limit of {Limits.StringBytes >> 20} MB.");
            }
            if (!chunks.TryTake((int)length, out var bytes))
                return false;
            (texts[i], total) = (Encodings.Utf8OrWindows1252.GetString(bytes), total + length);
        }
        Text = string.Join(", ", texts);
        return true;
    }

    private bool Abandon(XdfChunks chunks)
    {
        _left = 0;
        chunks.Abandon();
        return false;
    }
}
