namespace RealtimeSleep.Recordings;

/// <summary>Bounds well above real use, checked before anything is allocated. docs/recordings.md lists them.</summary>
internal static class Limits
{
    public const int Channels = 4096;
    public const int Streams = 4096;
    public const int ChannelsInAllStreams = 1 << 18;
    public const int Columns = 20_000;
    public const double RateHz = 1_000_000;
    public const int EdfRecordBytes = 128 << 20;
    public const int XmlBytes = 4 << 20;
    public const int XmlDepth = 64;
    public const int StringBytes = 1 << 20;
    public const long XdfChunkBytes = 4L << 30;
    public const int ClockOffsets = 2_000_000;
    public const int LineChars = 1 << 20;
    public const int WholeTextChars = 16 << 20;
    public const int HypnogramDays = 31;
    public const int Notices = 50;

    // Signals shrink by 2 to 20 times and a gzip bomb by 1000. The allowance lets a night of flat signal through.
    public const long InflatedBytes = 64L << 30;
    public const long InflatedAllowanceBytes = 256 << 20;
    public const int InflationRatio = 200;
}
