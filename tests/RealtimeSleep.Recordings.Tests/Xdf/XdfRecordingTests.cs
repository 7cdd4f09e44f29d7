namespace RealtimeSleep.Recordings.Tests.Xdf;

public class XdfRecordingTests
{
    [Fact]
    public void Reads_a_file_with_no_footer_and_no_clock_offsets()
    {
        const string Desc = "<channels><channel><name>ECG</name><unit>microvolts</unit></channel></channels>";

        var read = Reading.Of(new XdfBytes().Stream(7, 10, desc: Desc).Samples(7, 50, 3).Build());

        Assert.Equal(new RecordedChannel("ECG", "microvolts"), Assert.Single(read.Streams[0].Channels));
        Close.Equal([50, 50.1, 50.2], read.Stamps());
        Assert.Equal([0, 1, 2], read.Values());
        Assert.Equal(0.3, read.Seconds.Value, 9);
    }

    [Theory]
    [InlineData("int8", "FE")]
    [InlineData("int16", "FEFF")]
    [InlineData("int32", "FEFFFFFF")]
    [InlineData("int64", "FEFFFFFFFFFFFFFF")]
    [InlineData("float32", "000000C0")]
    [InlineData("double64", "00000000000000C0")]
    public void Reads_each_numeric_format(string format, string minusTwo) => Assert.Equal(
        [-2, -2], Reading.Of(
            new XdfBytes().Stream(1, 0, format, 2).Sample(1, 5, Convert.FromHexString(minusTwo + minusTwo)).Build()).Values());

    [Fact]
    public void A_file_cut_anywhere_gives_the_samples_before_the_cut()
    {
        int start = new XdfBytes().Stream(1, 10).Samples(1, 0, 10).Build().Length;
        byte[] whole = new XdfBytes().Stream(1, 10).Samples(1, 0, 10).Samples(1, 1, 10).Build();
        for (int length = start + 1; length < whole.Length; length++)
        {
            var read = Reading.Of(whole[..length]);

            Assert.Equal(Math.Max(10, 19 - ((whole.Length - length - 1) / 5)), read.Values().Length);
            Assert.Contains("cut short", read.Notices);
        }
    }

    [Fact]
    public void Reading_resumes_at_the_boundary_after_damage()
    {
        var read = Reading.Of(
            new XdfBytes().Stream(1, 1).Samples(1, 0, 2).Raw(new byte[99]).Samples(1, 2, 2).Boundary().Samples(1, 4, 2).Build());

        Assert.Equal([0, 1, 4, 5], read.Stamps());
        Assert.Contains("damaged", read.Notices);
    }

    [Fact]
    public void Drifting_offsets_are_applied_and_a_late_reply_is_ignored()
    {
        var xdf = new XdfBytes().Stream(1, 1).Samples(1, 1000, 600);
        for (int t = 0; t <= 600; t += 5)
            xdf.Offset(1, 1000 + t, -900 + (t * 1e-4) + (t == 300 ? 4 : t == 20 ? 0.3 : 0));

        Close.Equal(Enumerable.Range(0, 600).Select(t => 100 + (t * 1.0001)), Reading.Of(xdf.Build()).Stamps(), 1e-3);
    }

    [Theory]
    [InlineData(5000, 10)]
    [InlineData(10, 5000)]
    [InlineData(10, 12)]
    public void A_clock_reset_is_undone(double before, double after)
    {
        var xdf = new XdfBytes().Stream(1, 1).Samples(1, before, 100).Samples(1, after, 100);
        foreach (var (start, recorder) in new[] { (before, 0.0), (after, 130) })
        {
            for (int t = 4; t < 100; t += 5)
                xdf.Offset(1, start + t, recorder - start);
        }

        var read = Reading.Of(xdf.Build());

        Close.Equal(Enumerable.Range(0, 100).Concat(Enumerable.Range(130, 100)).Select(t => (double)t), read.Stamps());
        Assert.Equal(230, read.Seconds);
    }

    [Fact]
    public void Streams_written_one_after_the_other_come_in_time_order()
    {
        var read = Reading.Of(new XdfBytes().Stream(1, 50).Samples(1, 0, 30_000).Stream(2, 1).Samples(2, 0, 600).Build());

        Assert.Equal((30_000, 600), (read.Values(0).Length, read.Values(1).Length));
        Assert.All(read.Blocks.Zip(read.Blocks.Skip(1)),
            pair => Assert.True(pair.First.Timestamps.Span[^1] - pair.Second.Timestamps.Span[0] < 15));
    }

    [Fact]
    public void A_stream_in_Unix_time_is_aligned_by_arrival()
    {
        var xdf = new XdfBytes().Stream(1, 10).Stream(2, 10).Offset(1, 500, 0.001).Offset(1, 505, 0.002);
        for (int t = 0; t < 60; t++)
            _ = t < 20 ? xdf.Samples(1, 1.7e9 + t, 10) : xdf.Samples(1, 1.7e9 + t, 10).Samples(2, 500 + t, 10);

        var read = Reading.Of(xdf.Build());

        Assert.Equal(500, read.Stamps(0)[0], tolerance: 0.6);
        Assert.Equal(520, read.Stamps(1)[0]);
    }

    [Fact]
    public void What_the_writer_wrote_comes_back_exactly_and_in_order_of_arrival()
    {
        var output = new MemoryStream();
        double[] values = [Math.PI, double.NaN, -1e-300, 4];
        using (var writer = new XdfWriter(output, new DateTimeOffset(2024, 5, 6, 23, 0, 0, TimeSpan.FromHours(2)),
            keepArrivalOrder: true))
        {
            int eeg = writer.AddStream(new RecordedStream("<a>&\u0001", "EEG", "id", 256, [new("F3", "µV", "EEG"), new("")]));
            writer.Write(eeg, [1.7e9 + 0.1, 1.7e9], values);
            int markers = writer.AddStream(new RecordedStream("M", "Markers", "", 0, [new("")]) { IsText = true });
            writer.WriteMarker(markers, 7, "raised é");
            writer.Write(writer.AddStream(new RecordedStream("RR", "", "", 0, [new("")])), [5], [800]);
            writer.Write(eeg, [3], [5, 6]);
        }

        var read = Reading.Of(output.ToArray());

        Assert.Equal([0, 2, 0], read.Blocks.Select(block => block.StreamIndex));
        Assert.Equal([1.7e9 + 0.1, 1.7e9, 3], read.Stamps());
        Assert.Equal([.. values, 5, 6], read.Values());
        Assert.Equal(new Annotation(7, 0, "raised é") { StreamIndex = 1 }, Assert.Single(read.Annotations));
        Assert.Equal(("<a>&?", "id", "µV"), (read.Streams[0].Name, read.Streams[0].SourceId, read.Streams[0].Channels[0].Unit));
        Assert.Equal(new DateTime(2024, 5, 6, 21, 0, 0, DateTimeKind.Utc), read.StartTime);
    }

    [Fact]
    public void A_newer_monitors_recording_is_refused() => Assert.Contains("newer", Reading.Refusal(
        new XdfBytes().Chunk(1, [.. "<info><realtime_sleep_recording>2</realtime_sleep_recording></info>"u8])
            .Stream(1, 1).Build()));
}
