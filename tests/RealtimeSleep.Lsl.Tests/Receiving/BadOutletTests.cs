using System.Text;
using RealtimeSleep.Lsl.Description;
using RealtimeSleep.Lsl.Feed;

namespace RealtimeSleep.Lsl.Tests.Receiving;

public sealed class BadOutletTests : IDisposable
{
    private const string Accepted = "LSL/110 200 OK\r\nUID: uid\r\nByte-Order: 1234\r\nData-Protocol-Version: 110\r\n\r\n";
    private readonly ScriptedOutlet _outlet = new(Lab.Stream(ChannelFormat.Text));
    private readonly LslClient _client = LslClient.Managed(Lab.Isolated());

    public void Dispose() => _outlet.Dispose();

    [Theory]
    [InlineData("LSL/110 505 Version not supported", "505 Version not supported")]
    [InlineData("HTTP/1.1 200 OK\r\n\r\n", "instead of")]
    [InlineData("LSL/110 200 OK\r\n\r\n", "protocol 100")]
    [InlineData("LSL/110 200 OK\r\nData-Protocol-Version: 110\r\nByte-Order: 2134\r\n\r\n", "byte order")]
    [InlineData(Accepted + "\u0002stamp...\u0001\u0000\u0001\u0000", "test pattern")]
    public async Task A_wrong_answer_is_refused_with_the_cause(string answer, string cause) =>
        Assert.Contains(
            cause, (await Assert.ThrowsAsync<LslException>(() => _outlet.Feed(Encoding.ASCII.GetBytes(answer)))).Message);

    [Theory]
    [InlineData("")]
    [InlineData("LSL/110 404 Not found")]
    [InlineData("LSL/110 200 OK\r\nUID: other\r\nData-Protocol-Version: 110\r\n\r\n")]
    public async Task An_outlet_that_is_gone_or_another_is_lost(string answer) =>
        await Assert.ThrowsAsync<StreamLostException>(() => _outlet.Feed(Encoding.ASCII.GetBytes(answer)));

    [Theory]
    [InlineData("x")]
    [InlineData("a: b\r\n")]
    public async Task Endless_headers_are_refused(string piece)
    {
        byte[] answer = Encoding.ASCII.GetBytes("LSL/110 200 OK\r\n" + string.Concat(Enumerable.Repeat(piece, 100_000)));
        Assert.Contains("16 KiB", (await Assert.ThrowsAsync<LslException>(() => _outlet.Feed(answer))).Message);
    }

    [Fact]
    public async Task An_endless_description_is_refused()
    {
        Task answering = _outlet.Answer(new byte[20 << 20]);
        Assert.Contains("4 MiB", (await Assert.ThrowsAsync<LslException>(() => _client.DescribeAsync(_outlet.Info))).Message);
        await answering;
    }

    [Fact]
    public async Task Another_outlet_on_the_same_port_is_not_taken_for_the_resolved_one()
    {
        Task answering = _outlet.Answer(StreamXmlWriter.Full(_outlet.Info with { Uid = "newcomer" }));
        await Assert.ThrowsAsync<StreamLostException>(() => _client.OpenAsync(_outlet.Info));
        await answering;
    }

    [Fact]
    public async Task An_outlet_that_answers_no_time_probe_is_read_until_it_sends_rubbish()
    {
        Task<StreamInlet> opening = _client.OpenAsync(_outlet.Info);
        await _outlet.Answer(_outlet.FullInfo);
        await _outlet.Answer([.. ValidFeed(), 99]);
        using StreamInlet inlet = await opening;
        Assert.Null(inlet.TimeCorrectionSeconds);
        Assert.Equal(["a", "b"], (await inlet.Read(1)).Texts);
        Assert.Contains("byte 99", (await Assert.ThrowsAsync<LslException>(() => inlet.Read(1))).Message);
    }

    [Fact]
    public async Task Survives_mutated_feeds()
    {
        int refused = 0;
        foreach (byte[] feed in Mutations.Of(ValidFeed(), 300))
        {
            Exception failure = await Record.ExceptionAsync(() => _outlet.Feed(feed));
            Assert.True(failure is null or LslException, failure?.ToString());
            refused += failure is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, 299);
    }

    private byte[] ValidFeed() =>
        [.. Encoding.ASCII.GetBytes(Accepted), .. TestPattern.Encode(_outlet.Info),
            .. SampleEncoder.Encode(_outlet.Info, ["a", "b"], [1])];
}
