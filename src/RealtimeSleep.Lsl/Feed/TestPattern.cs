using System.Globalization;

namespace RealtimeSleep.Lsl.Feed;

/// <summary>The two known samples that open every feed, and prove that both sides encode values alike.</summary>
internal static class TestPattern
{
    private const double Timestamp = 123456.789;

    /// <summary>What tells the first sample from the second.</summary>
    public static IReadOnlyList<int> Offsets { get; } = [4, 2];

    public static byte[] Encode(StreamInfo info) => [.. Offsets.SelectMany(offset => info.Format == ChannelFormat.Text
        ? SampleEncoder.Encode(info, Texts(info), [Timestamp])
        : SampleEncoder.Encode<double>(info, Numbers(info, offset), [Timestamp]))];

    public static bool Matches(StreamInfo info, int offset, SampleBlock sample) =>
        sample.Timestamps.Span is [Timestamp] && (info.Format == ChannelFormat.Text
            ? sample.Texts.Span.SequenceEqual(Texts(info))
            : sample.Values.Span.SequenceEqual(Numbers(info, offset)));

    private static string[] Texts(StreamInfo info) =>
        [.. Enumerable.Range(0, info.ChannelCount).Select(k => (Sign(k) * (k + 10)).ToString(CultureInfo.InvariantCulture))];

    private static double[] Numbers(StreamInfo info, long offset) =>
        [.. Enumerable.Range(0, info.ChannelCount).Select(k => (double)(Sign(k) * Magnitude(info.Format, k + offset)))];

    private static int Sign(int channel) => channel % 2 == 0 ? 1 : -1;

    private static long Magnitude(ChannelFormat format, long n) => format switch
    {
        ChannelFormat.Real64 => n + 16777217,
        ChannelFormat.Whole8 => (n + 1) % sbyte.MaxValue,
        ChannelFormat.Whole16 => (n + 257) % short.MaxValue,
        ChannelFormat.Whole32 => (n + 65537) % int.MaxValue,
        ChannelFormat.Whole64 => n + 2147483649,
        _ => n,
    };
}
