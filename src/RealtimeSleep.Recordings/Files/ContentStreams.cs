using System.Buffers.Binary;
using System.IO.Compression;

namespace RealtimeSleep.Recordings.Files;

/// <summary>The parts of <see cref="Stream"/> that a reader has no use for.</summary>
internal abstract class ReadOnlyStream : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get; set; }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override void Flush()
    {
    }
}

/// <summary>A file's bytes as stored, from a position of its own.</summary>
internal sealed class StoredStream(InputFile file) : ReadOnlyStream
{
    public override int Read(Span<byte> buffer)
    {
        int count = file.ReadStored(buffer, Position);
        Position += count;
        return count;
    }

    /// <summary>Moves on without reading, and says how far it came.</summary>
    public long Skip(long count)
    {
        count = Math.Min(count, file.StoredLength - Position);
        Position += count;
        return count;
    }
}

/// <summary>A gzipped file's content, within the limits on its size.</summary>
internal sealed class InflatedStream(InputFile file, StoredStream stored) : ReadOnlyStream
{
    private readonly GZipStream _gzip = new(stored, CompressionMode.Decompress);

    public override int Read(Span<byte> buffer)
    {
        int count = Inflate(buffer);
        Position += count;
        if (Position > Math.Min(Limits.InflatedBytes, Limits.InflatedAllowanceBytes + (Limits.InflationRatio * stored.Position)))
        {
            throw file.Error($"it unpacks to over {Limits.InflationRatio} times its size or {Limits.InflatedBytes >> 30} GB, " +
                "which is past the limit. If it is a real recording, unpack it first.");
        }
        if (count == 0 && !buffer.IsEmpty)
            file.IsCutShort = !TrailerFits();
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            _gzip.Dispose();
        base.Dispose(disposing);
    }

    private int Inflate(Span<byte> buffer)
    {
        try
        {
            return _gzip.Read(buffer);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw file.Error("its gzip data is damaged. Copy or compress the file again.", error);
        }
    }

    // GZipStream ends quietly on a cut file. A whole one ends with the size of its last member, which is at most the total.
    private bool TrailerFits()
    {
        Span<byte> size = stackalloc byte[4];
        return file.ReadStored(size, Math.Max(0, file.StoredLength - 4)) == 4
            && BinaryPrimitives.ReadUInt32LittleEndian(size) <= Position;
    }
}
