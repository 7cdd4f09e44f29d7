using System.IO.Compression;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using RealtimeSleep.Monitoring;

namespace RealtimeSleep.Lab.Bold;

/// <summary>A .nii or .nii.gz file, whose voxels are read in order, a piece at a time.</summary>
internal sealed class NiftiImage : IDisposable
{
    public const int PieceVoxels = 1 << 14;
    private const long MaxVoxelsPerVolume = 1 << 26;
    private const long MaxVoxels = 1L << 34;
    private const int MaxDataOffset = 64 << 20;

    private readonly string _path;
    private readonly Stream _content;
    private readonly byte[] _bytes = new byte[PieceVoxels * sizeof(double)];
    private readonly double[] _values = new double[PieceVoxels];

    private NiftiImage(string path)
    {
        _path = path;
        _content = OpenContent(path);
        var header = new byte[NiftiHeader.Size];
        TryFill(header);
        Header = new NiftiHeader(header);
    }

    public NiftiHeader Header { get; }

    public int VoxelsPerVolume => Header.Grid.X * Header.Grid.Y * Header.Grid.Z;

    public int Volumes => Header.Extent(4);

    public static bool IsNifti(string path)
    {
        using var image = new NiftiImage(path);
        return image.Header.IsVersion1 || image.Header.IsVersion2;
    }

    public static NiftiImage Open(string path)
    {
        var image = new NiftiImage(path);
        try
        {
            if (Problem(image.Header) is { } problem)
                throw BoldSeries.Error(path, problem);

            // Some writers leave the offset 0; the voxels then follow the header and its four bytes of flags.
            for (int left = Math.Max(4, (int)image.Header.DataOffset - NiftiHeader.Size); left > 0; left -= PieceVoxels)
                image.Fill(Math.Min(left, PieceVoxels));
            return image;
        }
        catch (MonitorException)
        {
            image.Dispose();
            throw;
        }
    }

    /// <summary>The next voxels, scaled; at most <see cref="PieceVoxels"/>. They are valid until the next call.</summary>
    public ReadOnlySpan<double> Read(int count)
    {
        Span<double> values = _values.AsSpan(0, count);
        switch (Header.DataType)
        {
            case 2: Decode<byte>(values); break;
            case 4: Decode<short>(values); break;
            case 8: Decode<int>(values); break;
            case 16: Decode<float>(values); break;
            case 64: Decode<double>(values); break;
            case 256: Decode<sbyte>(values); break;
            case 512: Decode<ushort>(values); break;
            case 768: Decode<uint>(values); break;
            case 1024: Decode<long>(values); break;
            case 1280: Decode<ulong>(values); break;
            default:
                throw BoldSeries.Error(
                _path, $"its voxels are of NIfTI type {Header.DataType}. Save them as integers or floats.");
        }
        (double slope, double intercept) = Header.Scaling;
        TensorPrimitives.Multiply(values, slope, values);
        TensorPrimitives.Add(values, intercept, values);
        return values;
    }

    public void Dispose() => _content.Dispose();

    private static string? Problem(NiftiHeader header)
    {
        long voxels = (long)header.Grid.X * header.Grid.Y * header.Grid.Z;
        if (header.IsVersion2)
            return "this is NIfTI-2 or CIFTI. Save it as NIfTI-1, or its regions as a table.";
        if (!header.IsVersion1 || !header.IsSingleFile)
            return "this is not a single-file NIfTI-1 image. Save it as .nii or .nii.gz.";
        if (header.Rank is < 1 or > 7 || Enumerable.Range(1, 7).Any(axis => header.Extent(axis) < 1))
            return "the dimensions in its header are damaged. Export the image again.";
        if (Enumerable.Range(5, 3).Any(axis => header.Extent(axis) > 1))
            return "it has more than four dimensions. Save one echo or component as a run of its own.";
        if (voxels > MaxVoxelsPerVolume || voxels * header.Extent(4) > MaxVoxels)
            return $"it is past the limit of {MaxVoxelsPerVolume} voxels a volume or {MaxVoxels} in all. Use a coarser grid.";
        return header.DataOffset is >= 0 and <= MaxDataOffset ? null : "its data offset is damaged. Export it again.";
    }

    private static Stream OpenContent(string path)
    {
        try
        {
            FileStream file = File.OpenRead(path);
            bool isGzip = file.ReadByte() == 0x1F && file.ReadByte() == 0x8B;
            file.Position = 0;
            return isGzip ? new GZipStream(file, CompressionMode.Decompress) : file;
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            string problem = File.Exists(path) ? $"the file cannot be read ({error.Message})" : "there is no such file";
            throw BoldSeries.Error(path, $"{problem}. Check the path.", error);
        }
    }

    private void Decode<T>(Span<double> values) where T : unmanaged, INumberBase<T>
    {
        int size = Marshal.SizeOf<T>();
        Span<byte> bytes = Fill(values.Length * size);
        if (Header.IsBigEndian == BitConverter.IsLittleEndian)
        {
            for (int at = 0; at < bytes.Length; at += size)
                bytes.Slice(at, size).Reverse();
        }
        TensorPrimitives.ConvertTruncating<T, double>(MemoryMarshal.Cast<byte, T>(bytes), values);
    }

    private Span<byte> Fill(int count) => TryFill(_bytes.AsSpan(0, count))
        ? _bytes.AsSpan(0, count)
        : throw BoldSeries.Error(
            _path, $"it is damaged, or ends before the {Volumes} volumes that its header promises. Copy it again.");

    private bool TryFill(Span<byte> bytes)
    {
        try
        {
            return _content.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length;
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            return false;
        }
    }
}
