using System.Text;
using RealtimeSleep.Device.Sound;
using RealtimeSleep.Monitoring;

namespace RealtimeSleep.Device.Playing;

/// <summary>All the runs of sound, end to end. The header is kept up to date, so the file plays even after a crash.</summary>
internal sealed class WavFile : IAudioOutput
{
    private const int HeaderBytes = 44;

    private readonly FileStream _file;
    private long _dataBytes;

    public WavFile(string path)
    {
        try
        {
            _file = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0);
            WriteHeader();
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or NotSupportedException or ArgumentException)
        {
            _file?.Dispose();
            throw new MonitorException($"Cannot write the WAV file {path} ({error.Message}). Choose another path.", error);
        }
    }

    public TimeSpan Lead => TimeSpan.Zero;

    public ValueTask WriteAsync(ReadOnlyMemory<byte> samples)
    {
        if (HeaderBytes + _dataBytes + samples.Length > uint.MaxValue)
            throw new IOException("A WAV file holds at most 4 GB.");
        _file.Position = HeaderBytes + _dataBytes;
        _file.Write(samples.Span);
        _dataBytes += samples.Length;
        WriteHeader();
        return ValueTask.CompletedTask;
    }

    public ValueTask EndRunAsync() => ValueTask.CompletedTask;

    public void Dispose() => _file.Dispose();

    private void WriteHeader()
    {
        byte[] bytes = new byte[HeaderBytes];
        using var header = new BinaryWriter(new MemoryStream(bytes), Encoding.ASCII);
        header.Write("RIFF"u8);
        header.Write((uint)(HeaderBytes - 8 + _dataBytes));
        header.Write("WAVEfmt "u8);
        header.Write(16); // Bytes in this chunk.
        header.Write((short)1); // PCM.
        header.Write((short)1); // Channels.
        header.Write(ISound.SampleRate);
        header.Write(ISound.SampleRate * sizeof(short));
        header.Write((short)sizeof(short));
        header.Write((short)16); // Bits per sample.
        header.Write("data"u8);
        header.Write((uint)_dataBytes);
        _file.Position = 0;
        _file.Write(bytes);
    }
}
