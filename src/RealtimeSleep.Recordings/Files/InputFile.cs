using Microsoft.Win32.SafeHandles;

namespace RealtimeSleep.Recordings.Files;

/// <summary>An open file, gzipped or not, whose content any number of independent cursors can read.</summary>
internal sealed class InputFile : IDisposable
{
    private const int HeadBytes = 4096;

    private readonly SafeFileHandle _handle;
    private long? _inflatedLength;

    public InputFile(string path)
    {
        Path = path;
        try
        {
            // A recorder may still be writing it.
            _handle = File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            StoredLength = RandomAccess.GetLength(_handle);
            Span<byte> magic = stackalloc byte[3];
            IsGzip = RandomAccess.Read(_handle, magic, 0) == 3 && magic is [0x1F, 0x8B, 0x08];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException
            or NotSupportedException)
        {
            _handle?.Dispose();
            throw Error(WhyNotOpened(error), error);
        }
    }

    public string Path { get; }

    public bool IsGzip { get; }

    /// <summary>Bytes on disk when it was opened. What is appended later is not read.</summary>
    public long StoredLength { get; }

    /// <summary>Bytes of content. Learning it takes one pass through a gzipped file.</summary>
    public long Length => IsGzip ? _inflatedLength ??= Inflate() : StoredLength;

    /// <summary>Whether a cursor came to the end of gzip data that stops early.</summary>
    public bool IsCutShort { get; set; }

    public Stream OpenContent(out Func<double> progress)
    {
        var stored = new StoredStream(this);
        progress = () => (double)stored.Position / Math.Max(1, StoredLength);
        return IsGzip ? new InflatedStream(this, stored) : stored;
    }

    public ByteCursor OpenCursor(int bufferBytes = 1 << 16) => new(OpenContent(out _), bufferBytes);

    public byte[] ReadHead()
    {
        using var content = OpenContent(out _);
        byte[] head = new byte[HeadBytes];
        return head[..content.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
    }

    public int ReadStored(Span<byte> buffer, long offset)
    {
        try
        {
            return RandomAccess.Read(_handle, buffer[..(int)Math.Clamp(StoredLength - offset, 0, buffer.Length)], offset);
        }
        catch (IOException error)
        {
            throw Error($"reading failed ({error.Message}). Check the disk that holds it.", error);
        }
    }

    public RecordingException Error(string problem, Exception? cause = null) => new($"{Path}: {problem}", cause);

    public void Dispose() => _handle.Dispose();

    private long Inflate()
    {
        using var cursor = OpenCursor();
        cursor.SkipTo(long.MaxValue);
        return cursor.Position;
    }

    private string WhyNotOpened(Exception error) => error switch
    {
        FileNotFoundException or DirectoryNotFoundException or ArgumentException => "there is no such file. Check the path.",
        _ when Directory.Exists(Path) => "this is a folder. Name a file inside it.",
        UnauthorizedAccessException => "you may not read this file. Check its permissions.",
        NotSupportedException => "this is a pipe, which cannot be read twice. Save it to a file first.",
        _ => $"the file cannot be opened ({error.Message}).",
    };
}
