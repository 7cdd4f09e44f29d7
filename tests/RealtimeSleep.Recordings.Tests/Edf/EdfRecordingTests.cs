namespace RealtimeSleep.Recordings.Tests.Edf;

public class EdfRecordingTests
{
    [Theory]
    [InlineData(2, "EDF+C")]
    [InlineData(3, "BDF+C")]
    public void Gives_physical_values_in_the_declared_unit(int bytes, string format)
    {
        var read = Reading.Of(new EdfBytes { BytesPerSample = bytes, Variant = format }.Build());

        Assert.Equal((format, 3.0, new DateTime(2021, 3, 2, 22, 30, 5), ""),
            (read.Format, read.Seconds, read.StartTime, read.Notices));
        Assert.Equal(new RecordedChannel("EEG F4", "µV", "EEG"), read.Streams[0].Channels[1]);
        Close.Equal(EdfBytes.Expected(300), read.Channel(1));
        Close.Equal(Enumerable.Range(0, 300).Select(i => i / 100.0), read.Stamps());
    }

    [Theory]
    [InlineData(0.5, 128, 256)]
    [InlineData(30, 3000, 100)]
    [InlineData(600, 600, 1)]
    public void Records_of_any_length_give_the_right_rates_and_keep_streams_in_step(double seconds, int samples, double rateHz)
    {
        var edf = new EdfBytes
        {
            RecordSeconds = seconds,
            Onsets = [0, seconds],
            Signals = [("F3", samples), ("Resp", samples / 4)]
        };

        var read = Reading.Of(edf.Build());

        Assert.Equal([rateHz, rateHz / 4], read.Streams.Select(stream => stream.RateHz));
        Close.Equal(EdfBytes.Expected(2 * samples), read.Values(0));
        Close.Equal(Enumerable.Range(0, samples / 2).Select(i => i * 4 / rateHz), read.Stamps(1));
        Assert.All(read.Blocks.Zip(read.Blocks.Skip(1)),
            pair => Assert.True(pair.First.Timestamps.Span[^1] - pair.Second.Timestamps.Span[0] < 15));
    }

    [Fact]
    public void A_gap_of_ten_minutes_is_a_gap()
    {
        var read = Reading.Of(new EdfBytes { Variant = "EDF+D", Onsets = [0, 1, 602] }.Build());

        Close.Equal([1.99, 602], read.Stamps()[199..201]);
        Assert.Equal((100, 603), (read.Streams[0].RateHz, read.Seconds));
    }

    [Theory]
    [InlineData(-1, 0, 300, "no record count")]
    [InlineData(3, 150, 200, "cut short")]
    [InlineData(2, 0, 200, "only the 2")]
    public void Reads_what_is_there_with_a_notice(int declared, int bytesCut, int samples, string notice)
    {
        var read = Reading.Of(new EdfBytes { DeclaredRecords = declared }.Build()[..^bytesCut]);

        Close.Equal(EdfBytes.Expected(samples), read.Channel(0));
        Assert.Contains(notice, read.Notices);
    }

    [Fact]
    public void Annotations_share_the_clock_of_samples_that_start_within_a_second()
    {
        var read = Reading.Of(
            new EdfBytes { Onsets = [0.25, 1.25], Lists = "+1.75\u001530\u0014仰卧\u0014Lights off\u0014\0" }.Build());

        Assert.Equal([new Annotation(1.5, 30, "仰卧"), new Annotation(1.5, 30, "Lights off")], read.Annotations);
        Assert.Equal((0, 250), (read.Stamps()[0], read.StartTime.Value.Millisecond));
    }

    [Fact]
    public void Repeated_labels_can_be_told_apart() =>
        Assert.Equal(
            ["F3-0", "F4", "F3-1"], Reading.Of(new EdfBytes { Signals = [("F3", 10), ("F4", 10), ("F3", 10)] }.Build()).Labels);

    [Fact]
    public void A_channel_with_no_range_gives_counts_and_no_unit()
    {
        var read = Reading.Of(EdfBytes.Patched(new EdfBytes().Build(), 256 + (3 * 112), "-3000   "));

        Assert.Equal(("", -50), (read.Streams[0].Channels[0].Unit, read.Values()[0]));
        Assert.Contains("no valid range", read.Notices);
    }

    [Fact]
    public void Can_be_read_again_and_twice_at_once() => Reading.With(new EdfBytes().Build(), path =>
    {
        using var recording = Recording.Open(path);
        _ = recording.ReadBlocks().First();
        Assert.Equal([0, 1, 2],
            recording.ReadBlocks().Zip(recording.ReadBlocks(), (a, b) => Math.Max(a.Timestamps.Span[0], b.Timestamps.Span[0])));
        Assert.Equal(3, recording.ReadBlocks().Count());
        Assert.Equal(1, recording.Progress);
        return 0;
    });
}
