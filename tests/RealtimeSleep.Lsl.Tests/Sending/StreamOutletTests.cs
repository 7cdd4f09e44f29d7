using System.Text;
using System.Text.Json;
using RealtimeSleep.Lsl.Receiving;

namespace RealtimeSleep.Lsl.Tests.Sending;

public sealed class StreamOutletTests
{
    // 1000 samples of 32 doubles a push: 160 of them are more than the sockets hold.
    private const int Pushes = 160;
    private const int Channels = 32;
    private readonly LslSettings _settings = Lab.Isolated();

    [Fact]
    public async Task Lossless_pushes_wait_for_the_consumer_and_the_tail_arrives_before_the_end()
    {
        using var outlet = new StreamOutlet(Lab.Stream(ChannelFormat.Real64, Channels, 1), _settings);
        using StreamInlet inlet = await LslClient.Managed(_settings).OpenAsync(outlet.Info);
        var sending = Task.Run(async () =>
        {
            for (int push = 0; push < Pushes; push++)
                await outlet.PushAsync<double>(new double[1000 * Channels], Stamps(push));
            await outlet.CompleteAsync();
        });
        Assert.Equal(Enumerable.Range(0, Pushes).SelectMany(Stamps), await StampsUntilLost(inlet));
        await sending.WaitAsync(Lab.Deadline);
    }

    [Fact]
    public async Task Plain_pushes_drop_the_oldest_for_a_stalled_consumer()
    {
        using var outlet = new StreamOutlet(Lab.Stream(ChannelFormat.Real64, Channels, 1), _settings);
        using StreamInlet inlet = await LslClient.Managed(_settings).OpenAsync(outlet.Info);
        for (int push = 0; push < Pushes; push++)
            outlet.Push<double>(new double[1000 * Channels], Stamps(push));
        Task closing = outlet.CompleteAsync();
        List<double> stamps = await StampsUntilLost(inlet);
        Assert.InRange(stamps.Count, 36_000, (Pushes * 1000) - 1);
        Assert.Equal(Pushes * 1000, stamps[^1]);
        await closing.WaitAsync(Lab.Deadline);
    }

    [Fact]
    public async Task A_consumer_that_leaves_frees_a_waiting_push()
    {
        using var outlet = new StreamOutlet(Lab.Stream(ChannelFormat.Real64, Channels, 1), _settings);
        StreamInlet inlet = await LslClient.Managed(_settings).OpenAsync(outlet.Info);
        Task push;
        while ((push = outlet.PushAsync<double>(new double[1000 * Channels], Stamps(0)).AsTask()).IsCompleted)
        {
        }

        inlet.Dispose();
        await push.WaitAsync(Lab.Deadline);
        await Eventually.Until(() => outlet.ConsumerCount == 0, "the consumer to be dropped");
    }

    [Theory]
    [InlineData("LSL:streamfeed/110 other\r\n\r\n", "LSL/110 404 Not found")]
    [InlineData("LSL:streamfeed/200\r\n\r\n", "LSL/110 505")]
    [InlineData("LSL:streamfeed/110\r\nValue-Size: 8\r\n\r\n", "LSL/110 505")]
    [InlineData("LSL:streamfeed\r\n36000 0\r\n", "LSL/110 505")]
    [InlineData("LSL:shortinfo\r\ntype='EEG'\r\n", "<?xml")]
    public async Task Answers_other_requests_and_closes(string request, string answer)
    {
        using var outlet = new StreamOutlet(Lab.Stream(), _settings);
        Assert.StartsWith(answer, Encoding.ASCII.GetString(await RawClient.Ask(outlet, Encoding.ASCII.GetBytes(request))));
    }

    [Fact]
    public async Task Mutated_and_endless_requests_leave_a_good_consumer_untouched()
    {
        using var outlet = new StreamOutlet(Lab.Stream(), _settings);
        using StreamInlet inlet = await LslClient.Managed(_settings).OpenAsync(outlet.Info);
        foreach (byte[] request in Mutations.Of(OutletRequests.FeedRequest(outlet.Info), 300))
            await RawClient.Ask(outlet, request);
        Assert.Empty(await RawClient.Ask(outlet, new byte[1 << 20]));
        outlet.Push([1f, 2f], [3]);
        Assert.Equal([1, 2], (await inlet.Read(1)).Values);
        await Eventually.Until(() => outlet.ConsumerCount == 1, "the bad consumers to be dropped");
    }

    [Fact]
    public void Refuses_a_bad_description_or_push()
    {
        Assert.Throws<LslException>(() => new StreamOutlet(Lab.Stream(channels: 0), _settings));
        using var outlet = new StreamOutlet(Lab.Stream(), _settings);
        Assert.Throws<ArgumentException>(() => outlet.Push([1f], [3]));
        Assert.Throws<ArgumentException>(() => outlet.Push([1f, 2f], [double.NaN]));
        Assert.Throws<ArgumentException>(() => outlet.Push(["a", "b"], [3]));
    }

    [Fact]
    public async Task A_real_liblsl_inlet_reads_every_format() =>
        await Task.WhenAll(Enum.GetValues<ChannelFormat>().Select(async format =>
    {
        StreamInfo info = Lab.Stream(format) with { Channels = [new("A", "µV"), new("B")] };
        using var outlet = new StreamOutlet(info, _settings);
        using ChildProcess peer = Lab.Peer(_settings, $"recv --name {info.Name} --seconds 4 --timeout 60 --all");
        await outlet.WaitForConsumerAsync(Lab.Deadline);
        if (format == ChannelFormat.Text)
            outlet.Push(["1", "-2", "3", "-4"], [50, 50.01]);
        else
            outlet.Push([1, -2, 3, -4], [50, 50.01]);
        Assert.Equal(0, await peer.Exited());
        var result = JsonElement.Parse(peer.Output);
        JsonElement[] samples = [.. result.GetProperty("all").EnumerateArray()];
        Assert.Equal([50, 50.01], samples.Select(sample => sample.GetProperty("timestamp").GetDouble()));
        Assert.Equal(["1", "-2", "3", "-4"], samples.SelectMany(sample => sample.GetProperty("values").EnumerateArray())
            .Select(value => value.ToString().Split('.')[0]));
        Assert.Equal("µV", result.GetProperty("info").GetProperty("channels")[0].GetProperty("unit").GetString());
        Assert.Equal(0, result.GetProperty("time_correction").GetDouble(), 0.3);
    }));

    private static double[] Stamps(int push) => [.. Enumerable.Range((push * 1000) + 1, 1000).Select(n => (double)n)];

    private static async Task<List<double>> StampsUntilLost(StreamInlet inlet)
    {
        List<double> stamps = [];
        CancellationToken deadline = Lab.Deadline;
        await Assert.ThrowsAsync<StreamLostException>(async () =>
        {
            while (true)
                stamps.AddRange((await inlet.ReadAsync(deadline)).Timestamps.Span);
        });
        return stamps;
    }
}
