using System.Globalization;
using System.Text;
using System.Text.Json;
using RealtimeSleep.Lsl.Description;
using RealtimeSleep.Lsl.Feed;

namespace RealtimeSleep.Lsl.Tests.Feed;

public sealed class CapturedFeedTests
{
    public static TheoryData<string> Feeds { get; } =
    [
        "feed_float32_chunked", "feed_float32_stamped", "feed_float32_irregular", "feed_double64", "feed_int8", "feed_int16",
        "feed_int32", "feed_int64", "feed_int32_irregular", "feed_int8_wide", "feed_string_irregular", "feed_string_regular",
    ];

    [Theory]
    [MemberData(nameof(Feeds))]
    public async Task The_inlet_reads_what_liblsl_read(string feed)
    {
        using var outlet = new ScriptedOutlet(Info(feed));
        AssertSame(feed, await outlet.Feed(Lab.Capture($"{feed}/response.bin")));
    }

    [Theory]
    [MemberData(nameof(Feeds))]
    public void Bytes_may_arrive_one_at_a_time(string feed)
    {
        StreamInfo info = Info(feed);
        byte[] bytes = Lab.Capture($"{feed}/response.bin");
        int start = Lab.Expected(feed).GetProperty("header_bytes").GetInt32() + TestPattern.Encode(info).Length;
        var decoder = new SampleDecoder(info, bigEndian: false);
        var samples = new Samples();
        for (int end = start; end <= bytes.Length; end++)
        {
            samples.Add(decoder.Decode(bytes.AsSpan(start..end), out int consumed));
            start += consumed;
        }

        AssertSame(feed, samples);
    }

    [Theory]
    [MemberData(nameof(Feeds))]
    public async Task The_outlet_greets_as_liblsl_did_byte_for_byte(string feed)
    {
        StreamInfo info = Info(feed);
        using var outlet = new StreamOutlet(info, Lab.Isolated());
        byte[] ForThisOutlet(string file) => Encoding.Latin1.GetBytes(
            Encoding.Latin1.GetString(Lab.Capture($"{feed}/{file}"))
                .Replace(info.Uid, outlet.Info.Uid, StringComparison.Ordinal));
        int length = Lab.Expected(feed).GetProperty("header_bytes").GetInt32() + TestPattern.Encode(info).Length;
        Assert.Equal(ForThisOutlet("response.bin")[..length], await RawClient.Ask(outlet, ForThisOutlet("request.bin"), length));
    }

    [Fact]
    public async Task Protocol_100_is_refused_by_name_before_and_after_connecting()
    {
        using var outlet = new ScriptedOutlet(Info("feed_protocol100"));
        LslException early =
            await Assert.ThrowsAsync<LslException>(() => LslClient.Managed(Lab.Isolated()).OpenAsync(outlet.Info));
        LslException late =
            await Assert.ThrowsAsync<LslException>(() => outlet.Feed(Lab.Capture("feed_protocol100/response.bin")));
        Assert.All([early, late], refusal => Assert.Contains("protocol 100", refusal.Message));
    }

    private static StreamInfo Info(string feed) => StreamXmlReader.Read(Lab.Capture($"{feed}/fullinfo.xml"));

    private static void AssertSame(string feed, Samples samples)
    {
        JsonElement expected = Lab.Expected(feed);
        JsonElement[] values = [.. expected.GetProperty("values").EnumerateArray().SelectMany(sample => sample.EnumerateArray())];
        Assert.Equal(expected.GetProperty("timestamps").EnumerateArray().Select(stamp => stamp.GetDouble()), samples.Timestamps);
        if (feed.Contains("string"))
            Assert.Equal(values.Select(value => value.GetString()), samples.Texts);
        else if (feed.Contains("int64"))
            Assert.Equal(values.Select(value => value.GetInt64()), samples.WholeValues);
        else
            Assert.Equal(values.Select(value => double.Parse(value.ToString(), CultureInfo.InvariantCulture)), samples.Values);
    }
}
