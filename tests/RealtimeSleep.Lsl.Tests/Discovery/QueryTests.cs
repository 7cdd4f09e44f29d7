using System.Text.Json;
using System.Xml.XPath;
using RealtimeSleep.Lsl.Description;
using RealtimeSleep.Lsl.Discovery;

namespace RealtimeSleep.Lsl.Tests.Discovery;

public sealed class QueryTests
{
    private static readonly XPathNavigator Band = StreamXmlWriter.Navigator(
        new StreamInfo("Band", "EEG", 2, 256) { SessionId = "default", Channels = [new("AF7"), new("AF8")] });

    [Theory]
    [InlineData("all")]
    [InlineData("by_type")]
    [InlineData("by_name_and_host")]
    [InlineData("recovery")]
    public void Speaks_as_liblsl_did(string capture)
    {
        JsonElement expected = Lab.Expected("discovery").GetProperty(capture);
        byte[] question = Lab.Capture($"discovery/{capture}_query.bin");
        byte[] reply = Lab.Capture($"discovery/{capture}_reply.bin");
        DiscoveryQuery query = DiscoveryQuery.Parse(question);
        Assert.Equal(expected.GetProperty("query").GetString(), query.XPath);
        Assert.Equal(expected.GetProperty("return_port").GetInt32(), query.ReturnPort);
        Assert.Equal(question, query.ToBytes());
        Assert.Equal(reply, query.Reply(query.XmlOf(reply)));
        Assert.True(
            StreamPredicate.Compile(query.XPath).Matches(StreamXmlWriter.Navigator(StreamXmlReader.Read(query.XmlOf(reply)))));
        Assert.True((query with { Id = "1" }).XmlOf(reply).IsEmpty);
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("session_id='default' and type='eeg'", false)]
    [InlineData("session_id='default' and type='ECG' or starts-with(name,'Ba')", true)]
    [InlineData("count(desc/channels/channel)=2 and //label='AF8' and nominal_srate>200", true)]
    [InlineData("channel_count='2' and channel_format='float32'", true)]
    [InlineData("name=", false)]
    [InlineData("document('other.xml')", false)]
    public void Evaluates_XPath_on_the_full_info(string xpath, bool matches) =>
        Assert.Equal(matches, StreamPredicate.Compile(xpath)?.Matches(Band) ?? false);

    [Fact]
    public void A_query_that_would_run_for_years_does_not_match()
    {
        static string Nested(int depth) => depth == 0 ? "1" : $"count(//*[{Nested(depth - 1)}>0])";
        Assert.True(StreamPredicate.Compile(Nested(1)).Matches(Band));
        Assert.False(StreamPredicate.Compile(Nested(20)).Matches(Band));
    }

    [Theory]
    [InlineData("(", ")", 2000)]
    [InlineData("-", "", 4000)]
    [InlineData("a/", "", 2000)]
    [InlineData("1 or ", "", 1000)]
    public void A_query_too_deep_or_too_long_does_not_match(string before, string after, int times) =>
        Assert.False(StreamPredicate
        .Compile($"{string.Concat(Enumerable.Repeat(before, times))}a{string.Concat(Enumerable.Repeat(after, times))}")
        ?.Matches(Band) ?? false);

    [Fact]
    public void Survives_mutated_queries() => Mutations.Survives(
        new DiscoveryQuery("contains(name,'an') and count(desc/*/channel[label])>1", 4000, "17").ToBytes(),
        bytes => DiscoveryQuery.Parse(bytes) is { } query && StreamPredicate.Compile(query.XPath)?.Matches(Band) == true);
}
