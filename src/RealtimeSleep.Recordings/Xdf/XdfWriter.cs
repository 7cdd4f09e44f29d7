using System.Buffers;
using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Xml.Linq;
using RealtimeSleep.Recordings.Xdf;

namespace RealtimeSleep.Recordings;

/// <summary>
/// Writes XDF with every stamp and value as a double, so that nothing is rounded. Whatever has been flushed can be read even
/// if the file is never closed. Failures of the output come as its own exceptions.
/// </summary>
public sealed class XdfWriter : IDisposable
{
    private readonly Stream _output;
    private readonly List<Written> _streams = [];
    private readonly ArrayBufferWriter<byte> _content = new();
    private bool _closed;

    /// <summary>Begins a file.</summary>
    /// <param name="output">Where to write; disposed with the writer.</param>
    /// <param name="startTime">When the recording began.</param>
    /// <param name="keepArrivalOrder">Has <see cref="Recording"/> read blocks as written, not merged by time.</param>
    public XdfWriter(Stream output, DateTimeOffset? startTime = null, bool keepArrivalOrder = false)
    {
        _output = output;
        output.Write(XdfChunks.Magic);
        WriteXml(XdfTag.FileHeader, null, new XElement("info",
            new XElement("version", "1.0"),
            startTime is { } time
                ? new XElement("datetime", time.ToString("yyyy-MM-ddTHH:mm:sszzz", CultureInfo.InvariantCulture))
                : null,
            keepArrivalOrder ? new XElement(XdfXml.ArrivalOrderElement, XdfXml.ArrivalOrderVersion) : null));
    }

    /// <summary>
    /// Adds a stream, at any time, and gives its index. One for markers has <see cref="RecordedStream.IsText"/> and one channel.
    /// </summary>
    public int AddStream(RecordedStream stream)
    {
        ArgumentOutOfRangeException.ThrowIfZero(stream.Channels.Count);
        WriteXml(XdfTag.StreamHeader, _streams.Count, XdfXml.FromStream(stream));
        _streams.Add(new Written(stream));
        return _streams.Count - 1;
    }

    /// <summary>Writes one chunk: a stamp in seconds for each sample, and the values sample by sample.</summary>
    public void Write(int streamIndex, ReadOnlySpan<double> timestamps, ReadOnlySpan<double> values)
    {
        var stream = _streams[streamIndex].Stream;
        int width = stream.Channels.Count;
        if (stream.IsText || values.Length != (long)timestamps.Length * width)
        {
            throw new ArgumentException(
                $"Stream {streamIndex} does not take {values.Length} numbers for {timestamps.Length} stamps.", nameof(values));
        }
        if (timestamps.IsEmpty)
            return;
        BeginSamples(streamIndex, timestamps);
        for (int i = 0; i < timestamps.Length; i++)
        {
            PutStamp(timestamps[i]);
            foreach (double value in values.Slice(i * width, width))
                Put(value);
        }
        WriteChunk(XdfTag.Samples, streamIndex);
    }

    /// <summary>Writes one sample of a text stream.</summary>
    public void WriteMarker(int streamIndex, double timestamp, string text)
    {
        if (_streams[streamIndex].Stream is not { IsText: true, Channels.Count: 1 })
            throw new ArgumentException($"Stream {streamIndex} is not one channel of text.", nameof(streamIndex));
        BeginSamples(streamIndex, [timestamp]);
        PutStamp(timestamp);
        PutCount(Encoding.UTF8.GetByteCount(text));
        Encoding.UTF8.GetBytes(text, _content);
        WriteChunk(XdfTag.Samples, streamIndex);
    }

    /// <summary>Writes a boundary, from which readers resume after damage, and flushes the output.</summary>
    public void Flush()
    {
        _content.Write(XdfChunks.BoundaryMark);
        WriteChunk(XdfTag.Boundary, null);
        _output.Flush();
    }

    /// <summary>Writes each stream's footer and closes the output.</summary>
    public void Dispose()
    {
        if (_closed)
            return;
        _closed = true;
        using (_output)
        {
            foreach (var (index, written) in _streams.Index())
            {
                WriteXml(XdfTag.StreamFooter, index, new XElement("info", new XElement("first_timestamp", written.FirstStamp),
                    new XElement("last_timestamp", written.LastStamp), new XElement("sample_count", written.Samples)));
            }
        }
    }

    private void BeginSamples(int streamIndex, ReadOnlySpan<double> timestamps)
    {
        var written = _streams[streamIndex];
        if (written.Samples == 0)
        {
            // An offset of zero tells other readers that the stamps are on the file's clock already.
            written.FirstStamp = timestamps[0];
            Put(timestamps[0]);
            Put(0);
            WriteChunk(XdfTag.ClockOffset, streamIndex);
        }
        written.LastStamp = timestamps[^1];
        written.Samples += timestamps.Length;
        PutCount(timestamps.Length);
    }

    private void PutStamp(double seconds)
    {
        _content.Write<byte>([sizeof(double)]);
        Put(seconds);
    }

    private void Put(double value)
    {
        BinaryPrimitives.WriteDoubleLittleEndian(_content.GetSpan(sizeof(double)), value);
        _content.Advance(sizeof(double));
    }

    private void PutCount(int count)
    {
        _content.Write<byte>([sizeof(int)]);
        BinaryPrimitives.WriteInt32LittleEndian(_content.GetSpan(sizeof(int)), count);
        _content.Advance(sizeof(int));
    }

    private void WriteXml(XdfTag tag, int? streamIndex, XElement info)
    {
        Encoding.UTF8.GetBytes($"<?xml version=\"1.0\"?>{info.ToString(SaveOptions.DisableFormatting)}", _content);
        WriteChunk(tag, streamIndex);
    }

    private void WriteChunk(XdfTag tag, int? streamIndex)
    {
        Span<byte> head = stackalloc byte[streamIndex is null ? 7 : 11];
        head[0] = sizeof(int);
        BinaryPrimitives.WriteInt32LittleEndian(head[1..], head.Length - 5 + _content.WrittenCount);
        BinaryPrimitives.WriteUInt16LittleEndian(head[5..], (ushort)tag);
        if (streamIndex is int index)
            BinaryPrimitives.WriteInt32LittleEndian(head[7..], index + 1);
        var content = _content.WrittenSpan;
        _content.ResetWrittenCount();
        _output.Write(head);
        _output.Write(content);
    }

    private sealed class Written(RecordedStream stream)
    {
        public RecordedStream Stream => stream;

        public double FirstStamp { get; set; }

        public double LastStamp { get; set; }

        public long Samples { get; set; }
    }
}
