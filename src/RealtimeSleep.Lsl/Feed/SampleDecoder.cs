using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using RealtimeSleep.Lsl.Description;

namespace RealtimeSleep.Lsl.Feed;

/// <summary>Decodes the samples of protocol 110 from bytes that may stop anywhere.</summary>
internal sealed class SampleDecoder(StreamInfo info, bool bigEndian)
{
    public const byte Deduced = 1;
    public const byte Stamped = 2;
    private readonly SampleBuffers _buffers = new(info);
    private readonly int _channels = info.ChannelCount;
    private readonly int _valueBytes = info.Format.ValueBytes();
    private readonly double _intervalSeconds = info.IntervalSeconds;

    // NaN until the first stamp: liblsl can begin a feed in mid-chunk, with samples whose time nobody knows.
    private double _lastStamp = double.NaN;

    /// <summary>Decodes the whole samples at the start of <paramref name="bytes"/>, which it may alter.</summary>
    /// <exception cref="InvalidDataException">The very first sample is corrupt or past a limit.</exception>
    public SampleBlock Decode(Span<byte> bytes, out int consumed, int mostSamples = int.MaxValue)
    {
        int leastSampleBytes = 1 + (_channels * (_valueBytes > 0 ? _valueBytes : 2));
        _buffers.Reserve(Math.Min(mostSamples, bytes.Length / leastSampleBytes));
        return _buffers.Block(info.Format switch
        {
            ChannelFormat.Real32 => Decode<float>(bytes, mostSamples, out consumed),
            ChannelFormat.Real64 => Decode<double>(bytes, mostSamples, out consumed),
            ChannelFormat.Whole32 => Decode<int>(bytes, mostSamples, out consumed),
            ChannelFormat.Whole16 => Decode<short>(bytes, mostSamples, out consumed),
            ChannelFormat.Whole8 => Decode<sbyte>(bytes, mostSamples, out consumed),
            ChannelFormat.Whole64 => Decode<long>(bytes, mostSamples, out consumed),
            _ => Decode<char>(bytes, mostSamples, out consumed),
        });
    }

    // T is char for text. Each format gets its own compiled copy, with the tests on T gone.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Decode<T>(Span<byte> bytes, int mostSamples, out int consumed)
        where T : unmanaged, INumberBase<T>
    {
        int count = 0;
        int at = 0;
        while (at < bytes.Length && count < mostSamples)
        {
            byte tag = bytes[at];
            // The good samples before a fault are delivered first; the next call then meets the fault.
            if (tag is not (Deduced or Stamped) && count == 0)
                throw new InvalidDataException($"a sample starts with the byte {tag}, which LSL does not define");
            int start = at + (tag == Stamped ? 1 + sizeof(double) : 1);
            if (tag is not (Deduced or Stamped) || start > bytes.Length)
                break;
            int length = typeof(T) == typeof(char) ? MeasureTexts(bytes[start..], refuse: count == 0) : _channels * _valueBytes;
            if (length > bytes.Length - start)
                break;
            double stamp = tag == Stamped ? ReadStamp(bytes[(at + 1)..]) : double.NaN;
            _lastStamp = double.IsFinite(stamp) ? stamp : _lastStamp + _intervalSeconds;
            at = start + length;
            if (double.IsNaN(_lastStamp))
                continue;
            if (typeof(T) == typeof(char))
                ReadTexts(bytes.Slice(start, length), count);
            else
                ReadNumbers<T>(bytes.Slice(start, length), count);
            _buffers.Timestamps[count++] = _lastStamp;
        }

        consumed = at;
        return count;
    }

    private double ReadStamp(ReadOnlySpan<byte> bytes) =>
        bigEndian ? BinaryPrimitives.ReadDoubleBigEndian(bytes) : BinaryPrimitives.ReadDoubleLittleEndian(bytes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReadNumbers<T>(Span<byte> bytes, int sample)
        where T : unmanaged, INumberBase<T>
    {
        if (bigEndian == BitConverter.IsLittleEndian)
        {
            for (int at = 0; at < bytes.Length; at += _valueBytes)
                bytes.Slice(at, _valueBytes).Reverse();
        }

        ReadOnlySpan<T> values = MemoryMarshal.Cast<byte, T>(bytes);
        Span<double> target = _buffers.Values.AsSpan(sample * _channels, values.Length);
        for (int i = 0; i < values.Length; i++)
            target[i] = double.CreateTruncating(values[i]);
        if (typeof(T) == typeof(long))
            MemoryMarshal.Cast<byte, long>(bytes).CopyTo(_buffers.WholeValues.AsSpan(sample * _channels));
    }

    /// <summary>The bytes of one sample's strings, or more than there are if it is incomplete or bad.</summary>
    private int MeasureTexts(ReadOnlySpan<byte> bytes, bool refuse)
    {
        int at = 0;
        for (int channel = 0; channel < _channels; channel++)
        {
            if (at >= bytes.Length)
                return int.MaxValue;
            int width = bytes[at++];
            if (width is not (1 or 2 or 4 or 8))
                return refuse ? throw new InvalidDataException($"a string's length field has {width} bytes") : int.MaxValue;
            if (at + width > bytes.Length)
                return int.MaxValue;
            ulong length = ReadLength(bytes.Slice(at, width));
            if (length > LslLimits.StringBytes || (at += width + (int)length) > LslLimits.SampleBytes)
            {
                return refuse
                    ? throw new InvalidDataException($"it announces a string of {length} bytes, and the limit is "
                        + $"{LslLimits.StringBytes >> 20} MiB for a string and {LslLimits.SampleBytes >> 20} MiB for a sample")
                    : int.MaxValue;
            }
        }

        return at;
    }

    private void ReadTexts(ReadOnlySpan<byte> bytes, int sample)
    {
        for (int channel = 0; channel < _channels; channel++)
        {
            int width = bytes[0];
            int length = (int)ReadLength(bytes.Slice(1, width));
            _buffers.Texts[(sample * _channels) + channel] = Encoding.UTF8.GetString(bytes.Slice(1 + width, length));
            bytes = bytes[(1 + width + length)..];
        }
    }

    private ulong ReadLength(ReadOnlySpan<byte> field)
    {
        ulong length = 0;
        for (int i = 0; i < field.Length; i++)
            length = (length << 8) | field[bigEndian ? i : field.Length - 1 - i];
        return length;
    }
}
