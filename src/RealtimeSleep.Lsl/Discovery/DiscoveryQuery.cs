using System.Globalization;
using System.Text;

namespace RealtimeSleep.Lsl.Discovery;

/// <summary>A resolver's question, and the framing of its answers.</summary>
internal sealed record DiscoveryQuery(string XPath, int ReturnPort, string Id)
{
    private const int LongestIdCharacters = 64;

    public static DiscoveryQuery? Parse(ReadOnlySpan<byte> datagram) =>
        Encoding.UTF8.GetString(datagram)
            .Split('\n', 4, StringSplitOptions.TrimEntries) is ["LSL:shortinfo", var xpath, var last, ..]
        && last.Split(' ', 3, StringSplitOptions.RemoveEmptyEntries) is [var portText, { Length: <= LongestIdCharacters } id]
        && ushort.TryParse(portText, CultureInfo.InvariantCulture, out ushort port) && port > 0
            ? new DiscoveryQuery(xpath, port, id)
            : null;

    public byte[] ToBytes() => Encoding.UTF8.GetBytes($"LSL:shortinfo\r\n{XPath}\r\n{ReturnPort} {Id}\r\n");

    public byte[] Reply(ReadOnlySpan<byte> shortInfo) => [.. Encoding.UTF8.GetBytes($"{Id}\r\n"), .. shortInfo];

    /// <summary>The XML in a reply to this query; empty for any other datagram.</summary>
    public ReadOnlySpan<byte> XmlOf(ReadOnlySpan<byte> datagram) =>
        datagram.IndexOf((byte)'\n') is >= 0 and var end && Ascii.Equals(datagram[..end].TrimEnd((byte)'\r'), Id)
            ? datagram[(end + 1)..]
            : [];
}
