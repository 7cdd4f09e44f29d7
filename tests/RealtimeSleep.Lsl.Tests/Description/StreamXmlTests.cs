using System.Text;
using RealtimeSleep.Lsl.Description;

namespace RealtimeSleep.Lsl.Tests.Description;

public sealed class StreamXmlTests
{
    private static readonly byte[] Valid =
        StreamXmlWriter.Full(new StreamInfo("Band", "EEG", 2, 256) { Channels = [new("AF7", "microvolts"), new("AF8")] });

    [Fact]
    public void Reads_the_full_info_of_liblsl()
    {
        StreamInfo info = StreamXmlReader.Read(Lab.Capture("fullinfo/response.bin"));
        Assert.Equal(
            ("CapEEG", 4, 256, 110, 16584), (info.Name, info.ChannelCount, info.RateHz, info.ProtocolVersion, info.DataPort));
        Assert.Equal(new ChannelInfo("AF7", "microvolts", "EEG"), info.Channels[1]);
        Assert.Equal("Example & Sons", info.Description.Element("manufacturer").Value);
    }

    [Fact]
    public void A_channels_name_stands_in_for_its_label() =>
        Assert.Equal("ECG", Read("<label>AF7</label>", "<name>ECG</name>").Channels[0].Label);

    [Theory]
    [InlineData("<channel_count>2<", "<channel_count>2000000000<", "limit is 1 to 10000")]
    [InlineData("<channel_count>2<", "<channel_count>0<", "limit is 1 to 10000")]
    [InlineData("<channel_count>2<", "<channel_count>-1<", "channel_count")]
    [InlineData(">256<", ">1e12<", "Hz")]
    [InlineData(">256<", ">NaN<", "Hz")]
    [InlineData("float32", "float128", "format")]
    [InlineData(">Band<", "><", "no name")]
    [InlineData("<info>", "<!DOCTYPE info [<!ENTITY a \"b\">]><info>", "DTD")]
    public void Refuses_with_the_cause(string valid, string bad, string cause) =>
        Assert.Contains(cause, Assert.Throws<LslException>(() => Read(valid, bad)).Message);

    [Theory]
    [InlineData("<a>", 100_000, "nested")]
    [InlineData("x", 2000, "longer than 1024")]
    [InlineData("x", 5 << 20, "larger than 4 MiB")]
    public void Refuses_what_is_too_deep_or_too_long(string piece, int times, string cause) => Assert.Contains(
        cause, Assert.Throws<LslException>(() => Read("AF7", string.Concat(Enumerable.Repeat(piece, times)))).Message);

    [Fact]
    public void Survives_mutated_XML() => Mutations.Survives(Valid, bytes =>
    {
        try
        {
            return StreamXmlReader.Read(bytes).ChannelCount > 0;
        }
        catch (LslException)
        {
            return false;
        }
    });

    private static StreamInfo Read(string valid, string bad) =>
        StreamXmlReader.Read(
            Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(Valid).Replace(valid, bad, StringComparison.Ordinal)));
}
