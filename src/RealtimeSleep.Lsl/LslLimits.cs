namespace RealtimeSleep.Lsl;

/// <summary>Bounds on what a peer may ask for, far above real use. docs/lsl.md lists them.</summary>
internal static class LslLimits
{
    public const int Channels = 10_000;
    public const double RateHz = 1_000_000;
    public const int XmlBytes = 4 << 20;
    public const int XmlDepth = 32;
    public const int FieldCharacters = 1024;
    public const int HeaderBytes = 16 << 10;
    public const int StringBytes = 1 << 20;
    public const int SampleBytes = 4 << 20;
    public const int QueryCharacters = 4096;
    public const int QuerySteps = 100_000;
    public const int Streams = 2048;
    public const int ConnectionsPerOutlet = 128;
    public const int QueuedBytesPerConsumer = 32 << 20;
    public const int ConfigFileBytes = 1 << 20;

    /// <summary>For connecting and for each request and answer before the samples.</summary>
    public static TimeSpan Handshake { get; } = TimeSpan.FromSeconds(10);
}
