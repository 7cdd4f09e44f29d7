using System.Text;

namespace RealtimeSleep.Recordings.Tests;

/// <summary>XDF made from the specification alone, with no footers.</summary>
internal sealed class XdfBytes
{
    private readonly List<byte> _bytes = [.. "XDF:"u8];

    public XdfBytes Stream(int id, double rateHz, string format = "float32", int channels = 1, string desc = "") => Chunk(2,
    [
        .. BitConverter.GetBytes(id),
        .. Encoding.UTF8.GetBytes($"<info><name>S{id}</name><type>EEG</type><channel_count>{channels}</channel_count>"
            + $"<nominal_srate>{rateHz}</nominal_srate><channel_format>{format}</channel_format><desc>{desc}</desc></info>"),
    ]);

    /// <summary>One channel of float32 that counts from 0. Only the first sample has a stamp.</summary>
    public XdfBytes Samples(int id, double stamp, int count) => Chunk(3,
    [
        .. BitConverter.GetBytes(id), 4, .. BitConverter.GetBytes(count), 8, .. BitConverter.GetBytes(stamp), 0, 0, 0, 0,
        .. Enumerable.Range(1, count - 1).SelectMany(i => BitConverter.GetBytes((float)i).Prepend((byte)0)),
    ]);

    public XdfBytes Sample(int id, double stamp, byte[] values) =>
        Chunk(3, [.. BitConverter.GetBytes(id), 1, 1, 8, .. BitConverter.GetBytes(stamp), .. values]);

    public XdfBytes Offset(int id, double seconds, double offset) =>
        Chunk(4, [.. BitConverter.GetBytes(id), .. BitConverter.GetBytes(seconds), .. BitConverter.GetBytes(offset)]);

    public XdfBytes Boundary() => Chunk(5, Convert.FromHexString("43A546DCCBF5410FB30ED5467383CBE4"));

    public XdfBytes Chunk(byte tag, byte[] content) => Raw([4, .. BitConverter.GetBytes(content.Length + 2), tag, 0, .. content]);

    public XdfBytes Raw(byte[] bytes)
    {
        _bytes.AddRange(bytes);
        return this;
    }

    public byte[] Build() => [.. _bytes];
}
