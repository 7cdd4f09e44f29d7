using System.Globalization;
using System.Text;
using RealtimeSleep.Lsl.Description;
using RealtimeSleep.Lsl.Feed;

namespace RealtimeSleep.Lsl.Sending;

/// <summary>An outlet's answer to a request on its data port.</summary>
/// <param name="Bytes">Stream XML, the headers and test patterns of a feed, or a refusal.</param>
/// <param name="BufferSamples">How far the inlet may fall behind; 0 if no samples follow.</param>
internal sealed record Answer(byte[] Bytes, int BufferSamples)
{
    public const string FeedMethod = "LSL:streamfeed/";
    private const double BufferSeconds = 360;

    /// <summary>Also the answer to protocol 100, which this outlet does not write.</summary>
    public static Answer Unsupported { get; } = new("LSL/110 505 Version not supported"u8.ToArray(), 0);

    public static Answer ToFeedRequest(StreamInfo info, string requestLine, Dictionary<string, string> headers)
    {
        string[] words = requestLine[FeedMethod.Length..].Split(' ', 2, StringSplitOptions.TrimEntries);
        if (words is [_, { Length: > 0 } uid] && uid != info.Uid)
            return new Answer("LSL/110 404 Not found"u8.ToArray(), 0);
        int size = info.Format.ValueBytes();
        if (Number(words[0]) is not (>= 110 and < 200)
            || Number(headers.GetValueOrDefault("Protocol-Version")) < 110
            || Number(headers.GetValueOrDefault("Has-IEEE754-Floats")) == 0
            || (size > 0 && (Number(headers.GetValueOrDefault("Value-Size")) ?? size) != size))
        {
            return Unsupported;
        }

        bool suppress = info.Format is ChannelFormat.Real32 or ChannelFormat.Real64
            && Number(headers.GetValueOrDefault("Supports-Subnormals")) == 0;
        string answer = $"LSL/110 200 OK\r\nUID: {info.Uid}\r\nByte-Order: 1234\r\nSuppress-Subnormals: {(suppress ? 1 : 0)}\r\n"
            + "Data-Protocol-Version: 110\r\n\r\n";
        long wanted = Number(headers.GetValueOrDefault("Max-Buffer-Length")) ?? 0;
        return new Answer(
            [.. Encoding.ASCII.GetBytes(answer), .. TestPattern.Encode(info)],
            (int)Math.Clamp(wanted, 0, Math.Max(info.RateHz, 100) * BufferSeconds));
    }

    private static long? Number(string? text) =>
        long.TryParse(text, CultureInfo.InvariantCulture, out long number) ? number : null;
}
