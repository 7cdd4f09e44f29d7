using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace RealtimeSleep.Lsl.Description;

/// <summary>Reads the short and the full stream XML from a peer that is not trusted.</summary>
internal static class StreamXmlReader
{
    private static readonly XmlReaderSettings Settings = new()
    {
        DtdProcessing = DtdProcessing.Prohibit,
        XmlResolver = null,
        CheckCharacters = false,
        IgnoreComments = true,
        IgnoreWhitespace = true,
        IgnoreProcessingInstructions = true,
    };

    public static StreamInfo Read(ReadOnlySpan<byte> xml)
    {
        if (xml.Length > LslLimits.XmlBytes)
            throw TooLarge();
        XElement info = Load(Encoding.UTF8.GetString(xml).Trim('\uFEFF', '\0', '\r', '\n', ' '));
        string name = Text(info, "name");
        string format = Text(info, "channel_format");
        XElement? description = info.Element("desc");
        return Checked(new StreamInfo(
            name,
            Text(info, "type"),
            Whole(info, "channel_count", int.MaxValue),
            Number(info, "nominal_srate"),
            ChannelFormats.Parse(format) ?? throw Refusal(name, $"its channel format '{format}' is not one of LSL's seven"))
        {
            SourceId = Text(info, "source_id"),
            Uid = Text(info, "uid"),
            Hostname = Text(info, "hostname"),
            SessionId = Text(info, "session_id"),
            ProtocolVersion = (int)Math.Round(Number(info, "version") * 100),
            DataPort = Whole(info, "v4data_port", ushort.MaxValue),
            ServicePort = Whole(info, "v4service_port", ushort.MaxValue),
            Description = description,
            Channels = [.. description?.Element("channels")?.Elements("channel").Take(LslLimits.Channels).Select(Channel) ?? []],
        });
    }

    private static StreamInfo Checked(StreamInfo info) => info switch
    {
        { Name: "" } => throw Refusal("", "it has no name"),
        { ChannelCount: < 1 or > LslLimits.Channels } =>
            throw Refusal(info.Name, $"it declares {info.ChannelCount} channels, and the limit is 1 to {LslLimits.Channels}"),
        { RateHz: not (0 or (>= 1e-6 and <= LslLimits.RateHz)) } =>
            throw Refusal(info.Name, $"it declares {info.RateHz} Hz, and the limit is 0 to {LslLimits.RateHz}"),
        _ => info,
    };

    public static LslException TooLarge() => Refusal("", $"its description is larger than {LslLimits.XmlBytes >> 20} MiB");

    private static XElement Load(string xml)
    {
        try
        {
            // Depth is checked before a tree exists, as walking a deep one overflows the stack.
            using (var scan = XmlReader.Create(new StringReader(xml), Settings))
            {
                while (scan.Read())
                {
                    if (scan.Depth > LslLimits.XmlDepth)
                        throw Refusal("", $"its description is nested more than {LslLimits.XmlDepth} deep");
                }
            }

            using var reader = XmlReader.Create(new StringReader(xml), Settings);
            return XElement.Load(reader);
        }
        catch (Exception e) when (e is XmlException or ArgumentException)
        {
            throw Refusal("", "its description is not well-formed XML, or has a DTD", e);
        }
    }

    private static ChannelInfo Channel(XElement channel) => new(
        Text(channel, "label") is { Length: > 0 } label ? label : Text(channel, "name"),
        Text(channel, "unit"),
        Text(channel, "type"));

    private static string Text(XElement parent, string name) => (parent.Element(name)?.Value ?? "") switch
    {
        { Length: > LslLimits.FieldCharacters } =>
            throw Refusal("", $"its {name} is longer than {LslLimits.FieldCharacters} characters"),
        var text => text,
    };

    private static double Number(XElement info, string name) =>
        double.TryParse(Text(info, name), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : throw Refusal(Text(info, "name"), $"its {name} is not a number");

    private static int Whole(XElement info, string name, int most) =>
        Number(info, name) is var value && double.IsInteger(value) && value >= 0 && value <= most
            ? (int)value
            : throw Refusal(Text(info, "name"), $"its {name} is not a whole number from 0 to {most}");

    private static LslException Refusal(string name, string reason, Exception? cause = null) => new(
        $"{(name.Length > 0 ? $"The LSL stream '{name}'" : "An LSL stream")} was refused: {reason}. "
        + "Check the program that sends it.", cause);
}
