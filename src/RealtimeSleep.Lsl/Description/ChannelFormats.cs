namespace RealtimeSleep.Lsl.Description;

/// <summary>The names and sizes of the formats on the wire.</summary>
internal static class ChannelFormats
{
    private static readonly string[] Names = ["float32", "double64", "string", "int32", "int16", "int8", "int64"];

    private static ReadOnlySpan<int> Sizes => [4, 8, 0, 4, 2, 1, 8];

    public static string WireName(this ChannelFormat format) => Names[(int)format];

    /// <summary>0 for text.</summary>
    public static int ValueBytes(this ChannelFormat format) => Sizes[(int)format];

    public static ChannelFormat? Parse(string name) => Array.IndexOf(Names, name) is >= 0 and var i ? (ChannelFormat)i : null;
}
