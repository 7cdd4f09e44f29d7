using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using RealtimeSleep.Recordings.Files;
using RealtimeSleep.Recordings.Text;

namespace RealtimeSleep.Recordings.Xdf;

/// <summary>The XML of headers and footers, in both directions.</summary>
internal static class XdfXml
{
    /// <summary>The version of what this library adds to the file header: that its chunks are in order of arrival.</summary>
    public const int ArrivalOrderVersion = 1;
    public const string ArrivalOrderElement = "realtime_sleep_recording";

    /// <summary>The rest of the present chunk; null if the file ends first, or if it is not XML.</summary>
    public static XElement? Read(InputFile file, XdfChunks chunks)
    {
        if (chunks.BytesLeft > Limits.XmlBytes)
            throw file.Error($"a header declares {chunks.BytesLeft} bytes of XML, past the limit of {Limits.XmlBytes >> 20} MB.");
        if (!chunks.TryTake((int)chunks.BytesLeft, out var bytes))
            return null;
        string text = Encodings.Utf8OrWindows1252.GetString(bytes).Trim('\0', '\uFEFF', ' ', '\n', '\r');
        XmlReader Open() =>
            XmlReader.Create(new StringReader(text), new() { DtdProcessing = DtdProcessing.Prohibit, CheckCharacters = false });
        try
        {
            using XmlReader probe = Open(), reader = Open();
            while (probe.Read())
            {
                if (probe.Depth > Limits.XmlDepth)
                    throw file.Error($"a header's XML is nested past the limit of {Limits.XmlDepth} levels.");
            }
            return XElement.Load(reader);
        }
        catch (XmlException)
        {
            return null;
        }
    }

    public static RecordedStream ToStream(InputFile file, XElement info)
    {
        string name = Text(info, "name");
        if (!int.TryParse(Text(info, "channel_count"), CultureInfo.InvariantCulture, out int count)
            || count is < 0 or > Limits.Channels)
        {
            throw file.Error(
                $"stream {Printable.Quote(name)} declares {Printable.Quote(Text(info, "channel_count"))} channels, " +
                $"and the limit is {Limits.Channels}.");
        }
        string rate = Text(info, "nominal_srate");
        if (!double.TryParse(rate.Replace(',', '.'), CultureInfo.InvariantCulture, out double rateHz)
            || rateHz is not (>= 0 and <= Limits.RateHz))
        {
            throw file.Error($"stream {Printable.Quote(name)} declares a rate of {Printable.Quote(rate)}, "
                + $"and the limit is {Limits.RateHz} Hz.");
        }
        var channels = (info.Element("desc")?.Element("channels")?.Elements("channel") ?? [])
            .Select(c => new RecordedChannel(Text(c, "label") is not "" and var label ? label : Text(c, "name"), Text(c, "unit"),
                Text(c, "type")))
            .Concat(Enumerable.Repeat(new RecordedChannel(""), count));
        return new RecordedStream(name, Text(info, "type"), Text(info, "source_id"), rateHz, [.. channels.Take(count)])
        {
            IsText = Text(info, "channel_format") == "string",
        };
    }

    public static XElement FromStream(RecordedStream stream) => new("info",
        Element("name", stream.Name),
        Element("type", stream.Type),
        new XElement("channel_count", stream.Channels.Count),
        new XElement("nominal_srate", stream.RateHz),
        new XElement("channel_format", stream.IsText ? "string" : "double64"),
        Element("source_id", stream.SourceId),
        new XElement("desc", new XElement("channels", stream.Channels.Select(
            c => new XElement("channel", Element("label", c.Label), Element("unit", c.Unit), Element("type", c.Type))))));

    public static string Text(XElement parent, string name) => parent.Element(name)?.Value.Trim() ?? "";

    // XML 1.0 cannot hold most control characters or half a surrogate pair, even escaped.
    private static XElement Element(string name, string text) =>
        new(name, string.Concat(
            text.EnumerateRunes().Select(r => !r.IsBmp || XmlConvert.IsXmlChar((char)r.Value) ? r.ToString() : "?")));
}
