using System.Text;
using System.Xml;
using System.Xml.Linq;
using System.Xml.XPath;

namespace RealtimeSleep.Lsl.Description;

/// <summary>Writes an outlet's stream XML.</summary>
internal static class StreamXmlWriter
{
    private static readonly XmlWriterSettings Settings = new() { OmitXmlDeclaration = true, CheckCharacters = false };

    public static byte[] Short(StreamInfo info) => Bytes(Element(info, new XElement("desc")));

    public static byte[] Full(StreamInfo info) => Bytes(Element(info, Description(info)));

    /// <summary>The full XML, placed at <c>info</c>, for queries.</summary>
    public static XPathNavigator Navigator(StreamInfo info) =>
        new XDocument(Element(info, Description(info))).Root!.CreateNavigator();

    private static XElement Description(StreamInfo info) => info.Description is { } given
        ? new XElement("desc", new XElement(given).Nodes())
        : new XElement("desc", info.Channels.Count == 0 ? null : new XElement("channels", info.Channels.Select(Channel)));

    private static XElement Channel(ChannelInfo channel) => new(
        "channel", new XElement("label", channel.Label), new XElement("unit", channel.Unit), new XElement("type", channel.Type));

    // liblsl needs all four ports, and refetches the full info without end if created_at is 0.
    private static XElement Element(StreamInfo info, XElement description) => new(
        "info",
        new XElement("name", info.Name),
        new XElement("type", info.Type),
        new XElement("channel_count", info.ChannelCount),
        new XElement("channel_format", info.Format.WireName()),
        new XElement("source_id", info.SourceId),
        new XElement("nominal_srate", info.RateHz),
        new XElement("version", info.ProtocolVersion / 100.0),
        new XElement("created_at", Math.Max(info.CreatedAtSeconds, 0.001)),
        new XElement("uid", info.Uid),
        new XElement("session_id", info.SessionId),
        new XElement("hostname", info.Hostname),
        new XElement("v4address", ""),
        new XElement("v4data_port", info.DataPort),
        new XElement("v4service_port", info.ServicePort),
        new XElement("v6address", ""),
        new XElement("v6data_port", 0),
        new XElement("v6service_port", 0),
        description);

    private static byte[] Bytes(XElement info)
    {
        var text = new StringBuilder("<?xml version=\"1.0\"?>\n");
        using (var writer = XmlWriter.Create(text, Settings))
            info.WriteTo(writer);
        return Encoding.UTF8.GetBytes(text.Append('\n').ToString());
    }
}
