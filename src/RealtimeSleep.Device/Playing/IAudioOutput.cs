namespace RealtimeSleep.Device.Playing;

/// <summary>
/// Takes 16-bit little-endian mono samples, one run of sound after another. A failure is an <see cref="IOException"/>.
/// </summary>
internal interface IAudioOutput : IDisposable
{
    /// <summary>How far ahead of the wall clock it should be fed.</summary>
    TimeSpan Lead { get; }

    ValueTask WriteAsync(ReadOnlyMemory<byte> samples);

    /// <summary>Lets what was written play out. The next write begins a new run.</summary>
    ValueTask EndRunAsync();
}
