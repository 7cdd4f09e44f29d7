namespace RealtimeSleep.Lsl.Tests;

public sealed class ManagedClientTests : ClientContract
{
    protected override LslClient Client { get; } = LslClient.Managed(Lab.Isolated());
}

public sealed class NativeClientTests : ClientContract
{
    protected override LslClient Client => LslClient.Native(Lab.Shared, Prerequisites.Liblsl());
}

/// <summary>What both clients do, against this library's outlet.</summary>
public abstract class ClientContract
{
    protected abstract LslClient Client { get; }

    [Fact]
    public async Task Carries_the_extremes_of_every_numeric_format()
    {
        await Task.WhenAll(
            Carries(ChannelFormat.Real32, [float.MinValue, float.Epsilon, double.NaN, double.NegativeInfinity]),
            Carries(ChannelFormat.Real64, [double.MaxValue, 1e-300, double.NaN, 0.1]),
            Carries(ChannelFormat.Whole8, [-128, 127, 0, -1]),
            Carries(ChannelFormat.Whole16, [short.MinValue, short.MaxValue, 0, -1]),
            Carries(ChannelFormat.Whole32, [int.MinValue, int.MaxValue, 0, -1]),
            Carries(ChannelFormat.Whole64, [-1e15, 1e15, 0, -1]));

        async Task Carries(ChannelFormat format, double[] values)
        {
            using var outlet = new StreamOutlet(Lab.Stream(format), Client.Settings);
            using StreamInlet inlet = await Open(outlet);
            outlet.Push<double>(values, [7, 7.01]);
            Samples samples = await inlet.Read(2);
            Assert.Equal(values, samples.Values);
            Assert.Equal([7, 7.01], samples.Timestamps);
        }
    }

    [Fact]
    public async Task Keeps_64_bit_integers_exact()
    {
        long[] values = [long.MaxValue, long.MinValue + 1];
        using var outlet = new StreamOutlet(Lab.Stream(ChannelFormat.Whole64), Client.Settings);
        using StreamInlet inlet = await Open(outlet);
        outlet.Push<long>(values, [1]);
        Assert.Equal(values, (await inlet.Read(1)).WholeValues);
    }

    [Fact]
    public async Task Carries_text_of_any_length_and_keeps_a_sample_stamped_zero()
    {
        string[] texts = ["", "µV\0\r\n", new('x', 255), new('é', 70_000)];
        using var outlet = new StreamOutlet(Lab.Stream(ChannelFormat.Text, rateHz: 0), Client.Settings);
        using StreamInlet inlet = await Open(outlet);
        await outlet.PushAsync(texts, [0, 2]);
        Samples samples = await inlet.Read(2);
        Assert.Equal(texts, samples.Texts);
        Assert.Equal(0, samples.Timestamps[0], 1e-9);
    }

    [Fact]
    public async Task Describes_a_stream_without_consuming_it()
    {
        ChannelInfo[] channels = [new("A<F7>&'", "µV", "EEG"), new("AF8")];
        using var outlet = new StreamOutlet(Lab.Stream() with { Channels = channels }, Client.Settings);
        StreamInfo found = await Client.Find(outlet.Info.Name);
        StreamInfo full = await Client.DescribeAsync(found);
        Assert.Empty(found.Channels);
        Assert.Equal(channels, full.Channels);
        Assert.Equal(("EEG", 100, "device"), (full.Type, full.RateHz, full.SourceId));
        Assert.Equal(0, outlet.ConsumerCount);
    }

    [Fact]
    public async Task Measures_the_offset_of_the_outlets_clock()
    {
        using var outlet = new StreamOutlet(Lab.Stream(), Client.Settings with { Clock = new ShiftedClock(5000) });
        using StreamInlet inlet = await Open(outlet);
        await Eventually.Until(() => inlet.TimeCorrectionSeconds is not null, "a time correction");
        Assert.Equal(-5000, inlet.TimeCorrectionSeconds.Value, 0.3);
    }

    [Fact]
    public async Task A_cancelled_read_loses_nothing_and_a_closed_outlet_is_reported()
    {
        using var outlet = new StreamOutlet(Lab.Stream(), Client.Settings);
        using StreamInlet inlet = await Open(outlet);
        using var soon = new CancellationTokenSource(20);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(async () => await inlet.ReadAsync(soon.Token));
        outlet.Push([1.0, 2.0], [5]);
        Assert.Equal([1, 2], (await inlet.Read(1)).Values);
        outlet.Dispose();
        await Assert.ThrowsAsync<StreamLostException>(() => inlet.Read(1));
    }

    [Fact]
    public async Task Samples_that_gathered_are_read_and_a_single_one_wakes_the_next_read()
    {
        using var outlet = new StreamOutlet(Lab.Stream(channels: 1), Client.Settings);
        using StreamInlet inlet = await Open(outlet);
        Task gathering = inlet.GatherAsync(TimeSpan.FromMilliseconds(50));
        outlet.Push([1.0, 2.0], [5, 6]);
        await gathering;
        Assert.Equal([1, 2], (await inlet.Read(2)).Values);
        Task<Samples> reading = inlet.Read(1);
        outlet.Push([3.0], [7]);
        Assert.Equal([3], (await reading).Values);
    }

    [Fact]
    public async Task Recovers_to_the_same_device_and_to_no_other()
    {
        StreamInfo info = Lab.Stream();
        using var first = new StreamOutlet(info, Client.Settings);
        using StreamInlet inlet = await Client.OpenAsync(await Client.Find(info.Name), recover: true);
        first.Dispose();
        using var stranger = new StreamOutlet(info with { SourceId = "another" }, Client.Settings);
        using var second = new StreamOutlet(info, Client.Settings);
        Task<Samples> reading = inlet.Read(1);
        await second.WaitForConsumerAsync(Lab.Deadline);
        second.Push([3.0, 4.0], [9]);
        Assert.Equal([3, 4], (await reading).Values);
        Assert.Equal(second.Info.Uid, inlet.Info.Uid);
        Assert.Equal(0, stranger.ConsumerCount);
    }

    [Fact]
    public async Task Reads_every_format_from_a_real_liblsl_outlet()
    {
        string[] formats = ["float32", "double64", "string", "int32", "int16", "int8", "int64"];
        await Task.WhenAll(formats.Select(async format =>
        {
            string name = Lab.UniqueName();
            using ChildProcess peer = Lab.Peer(
                Client.Settings,
                    $"send --name {name} --format {format} --labels A,B --rate 100 --chunk 5 --seconds 30 --wait 80");
            using StreamInlet inlet = await Client.OpenAsync(await Client.Find(name));
            Samples samples = await inlet.Read(20);
            Assert.Equal([new("A", "microvolts", "EEG"), new("B", "microvolts", "EEG")], inlet.Info.Channels);
            Assert.Equal(0.19, samples.Timestamps[19] - samples.Timestamps[0], 1e-6);
            if (format == "string")
                Assert.Equal("m19c1", samples.Texts[39]);
            else
                Assert.Equal(format[0] == 'i' ? -71 : (20 * Math.Sin(2 * Math.PI * 11 * 0.19)) + 1, samples.Values[39], 1e-5);
            await Eventually.Until(() => inlet.TimeCorrectionSeconds is not null, "a time correction");
            Assert.Equal(0, inlet.TimeCorrectionSeconds.Value, 0.3);
        }));
    }

    [Fact]
    public async Task Refuses_a_predicate_that_is_not_XPath() =>
        await Assert.ThrowsAsync<ArgumentException>(() => Client.ResolveAsync("name="));

    private async Task<StreamInlet> Open(StreamOutlet outlet) => await Client.OpenAsync(await Client.Find(outlet.Info.Name));
}
