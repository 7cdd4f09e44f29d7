using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using RealtimeSleep.Lsl.Description;

namespace RealtimeSleep.Lsl.Feed;

/// <summary>Encodes samples for protocol 110. A chunk's first sample is always stamped, so any chunk can follow a drop.</summary>
internal static class SampleEncoder
{
    public static byte[] Encode<T>(StreamInfo info, ReadOnlySpan<T> values, ReadOnlySpan<double> timestamps)
        where T : INumberBase<T> => info.Format switch
        {
            ChannelFormat.Real32 => Encode<T, float>(info, values, timestamps),
            ChannelFormat.Real64 => Encode<T, double>(info, values, timestamps),
            ChannelFormat.Whole32 => Encode<T, int>(info, values, timestamps),
            ChannelFormat.Whole16 => Encode<T, short>(info, values, timestamps),
            ChannelFormat.Whole8 => Encode<T, sbyte>(info, values, timestamps),
            ChannelFormat.Whole64 => Encode<T, long>(info, values, timestamps),
            _ => throw new ArgumentException($"The stream '{info.Name}' carries text, not numbers.", nameof(values)),
        };

    public static byte[] Encode(StreamInfo info, ReadOnlySpan<string> values, ReadOnlySpan<double> timestamps)
    {
        if (info.Format != ChannelFormat.Text)
            throw new ArgumentException($"The stream '{info.Name}' carries numbers, not text.", nameof(values));
        CheckShape(info, values.Length, timestamps);
        var bytes = new ArrayBufferWriter<byte>();
        for (int sample = 0; sample < timestamps.Length; sample++)
        {
            bytes.Advance(WriteStamp(bytes.GetSpan(1 + sizeof(double)), timestamps[sample], deduced: false));
            foreach (string text in values.Slice(sample * info.ChannelCount, info.ChannelCount))
                WriteText(bytes, text);
        }

        return bytes.WrittenSpan.ToArray();
    }

    private static byte[] Encode<T, TWire>(StreamInfo info, ReadOnlySpan<T> values, ReadOnlySpan<double> timestamps)
        where T : INumberBase<T>
        where TWire : unmanaged, INumberBase<TWire>
    {
        CheckShape(info, values.Length, timestamps);
        (int size, double interval) = (info.Format.ValueBytes(), info.IntervalSeconds);
        byte[] bytes = ArrayPool<byte>.Shared.Rent(checked((timestamps.Length * (1 + sizeof(double))) + (values.Length * size)));
        int at = 0;
        for (int sample = 0; sample < timestamps.Length; sample++)
        {
            bool deduced = sample > 0 && interval > 0 && timestamps[sample] == Sendable(timestamps[sample - 1]) + interval;
            at += WriteStamp(bytes.AsSpan(at), timestamps[sample], deduced);
            foreach (T value in values.Slice(sample * info.ChannelCount, info.ChannelCount))
            {
                MemoryMarshal.Write(bytes.AsSpan(at), TWire.CreateSaturating(value));
                at += size;
            }
        }

        byte[] chunk = bytes[..at];
        ArrayPool<byte>.Shared.Return(bytes);
        return chunk;
    }

    // To liblsl, 0 means "no sample" and -1 "deduce the stamp", so those two are moved by a hair.
    private static double Sendable(double stamp) => stamp is 0 or -1 ? stamp + 1e-12 : stamp;

    private static int WriteStamp(Span<byte> bytes, double stamp, bool deduced)
    {
        if (deduced && stamp == Sendable(stamp))
        {
            bytes[0] = SampleDecoder.Deduced;
            return 1;
        }

        bytes[0] = SampleDecoder.Stamped;
        BinaryPrimitives.WriteDoubleLittleEndian(bytes[1..], Sendable(stamp));
        return 1 + sizeof(double);
    }

    private static void WriteText(ArrayBufferWriter<byte> bytes, string text)
    {
        int length = Encoding.UTF8.GetByteCount(text);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(length, LslLimits.StringBytes, nameof(text));
        Span<byte> field = bytes.GetSpan(1 + sizeof(int));
        field[0] = (byte)(length <= byte.MaxValue ? 1 : sizeof(int));
        BinaryPrimitives.WriteInt32LittleEndian(field[1..], length);
        bytes.Advance(1 + field[0]);
        Encoding.UTF8.GetBytes(text, bytes);
    }

    private static void CheckShape(StreamInfo info, int values, ReadOnlySpan<double> timestamps)
    {
        if (values != (long)timestamps.Length * info.ChannelCount)
        {
            throw new ArgumentException(
                $"{values} values are not {timestamps.Length} samples of {info.ChannelCount} channels.", nameof(values));
        }

        foreach (double stamp in timestamps)
        {
            if (!double.IsFinite(stamp))
                throw new ArgumentException($"The timestamp {stamp} is not a time.", nameof(timestamps));
        }
    }
}
