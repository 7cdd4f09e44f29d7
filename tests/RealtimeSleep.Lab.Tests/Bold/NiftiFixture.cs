using System.IO.Compression;
using System.Runtime.InteropServices;

namespace RealtimeSleep.Lab.Tests.Bold;

/// <summary>Writes a NIfTI-1 image whose stored values are a function of x, y, z and volume.</summary>
internal sealed record NiftiFixture(short[] Extents, Func<int, int, int, int, double> Stored)
{
    public short DataType { get; init; } = 16;

    public bool BigEndian { get; init; }

    public (float Slope, float Intercept) Scaling { get; init; } = (float.NaN, float.NaN);

    public float TrMilliseconds { get; init; }

    /// <summary>The step in mm from one x to the next.</summary>
    public float XStep { get; init; } = 2;

    /// <summary>Whether the position is given as a quaternion, not as a matrix.</summary>
    public bool UsesQuaternion { get; init; }

    public string Save(string path)
    {
        using Stream file = path.EndsWith(".gz", StringComparison.Ordinal)
            ? new GZipStream(File.Create(path), CompressionLevel.Fastest)
            : File.Create(path);
        file.Write(ToBytes());
        return path;
    }

    public byte[] ToBytes()
    {
        byte[] header = new byte[352];
        void Put<T>(int offset, params T[] values) where T : unmanaged =>
            values.SelectMany(Bytes).ToArray().CopyTo(header, offset);
        Put(0, 348);
        Put<short>(40, [(short)Extents.Length, .. Extents]);
        Put(70, DataType, (short)(8 * Encode(0).Length));
        Put(76, Math.Sign(XStep), Math.Abs(XStep), 2, 2, TrMilliseconds);
        Put(108, 352, Scaling.Slope, Scaling.Intercept);
        Put<byte>(123, 2 | 16);
        Put<short>(UsesQuaternion ? 252 : 254, 1);
        Put<float>(256, 0, XStep < 0 ? 1 : 0, 0, -5, -6, -7, XStep, 0, 0, -5, 0, 2, 0, -6, 0, 0, 2, -7);
        "n+1"u8.CopyTo(header.AsSpan(344));
        IEnumerable<int> Along(int axis) => Enumerable.Range(0, axis < Extents.Length ? Extents[axis] : 1);
        return
        [
            .. header,
            .. from volume in Along(3) from z in Along(2) from y in Along(1) from x in Along(0)
               from part in Encode(Stored(x, y, z, volume))
               select part,
        ];
    }

    private byte[] Encode(double value) => DataType switch
    {
        2 or 256 => Bytes((sbyte)value),
        4 or 512 => Bytes((short)value),
        8 or 768 => Bytes((int)value),
        1024 or 1280 => Bytes((long)value),
        16 => Bytes((float)value),
        _ => Bytes(value),
    };

    private byte[] Bytes<T>(T value) where T : unmanaged
    {
        byte[] bytes = [.. MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in value))];
        return BigEndian ? [.. bytes.Reverse()] : bytes;
    }
}
