using System.Text;

namespace RealtimeSleep.Recordings.Tests.Conversion;

public class EdfPlusConverterTests
{
    [Theory]
    [InlineData(false, "EDF+C", 1e-3)]
    [InlineData(true, "BDF+C", 1e-5)]
    public void Keeps_values_rates_gaps_and_annotations(bool use24Bits, string format, double step)
    {
        byte[] input = new EdfBytes
        {
            Variant = "EDF+D",
            Onsets = [0.25, 1.25, 602.25],
            Signals = [("EEG F3", 100), ("ECG", 250)],
            Lists = "+1.75\u001530\u0014仰卧\u0014\0",
        }.Build();

        var (before, (after, notices)) = (Reading.Of(input), Convert(input, use24Bits));

        Assert.Equal((format, before.StartTime, before.Seconds, ""), (after.Format, after.StartTime, after.Seconds, notices));
        Assert.Equal([new Annotation(1.5, 30, "仰卧"), new Annotation(2, 600, "BAD_ACQ_SKIP")], after.Annotations);
        for (int stream = 0; stream < 2; stream++)
        {
            Assert.Equal(before.Streams[stream].Channels[0] with { Unit = "uV" }, after.Streams[stream].Channels[0]);
            Close.Equal(before.Stamps(stream), after.Stamps(stream));
            Close.Equal(before.Values(stream), after.Values(stream), step);
        }
    }

    [Fact]
    public void A_headsets_name_types_and_every_jittered_sample_are_kept()
    {
        var (read, _) = Convert(Encoding.UTF8.GetBytes(Csv.MindMonitor(256, 1000)));

        Assert.Equal("Muse", read.Streams[0].Name);
        Assert.Equal([new RecordedChannel("Delta_TP9", "", "Misc"), new RecordedChannel("RAW_TP9", "uV", "EEG")],
            read.Streams[0].Channels.Take(2));
        Close.Equal(Enumerable.Range(800, 1000).Select(i => (double)i), read.Channel(2), 0.01);
    }

    [Fact]
    public void A_missing_value_stays_missing_and_tiny_values_keep_their_precision()
    {
        var (read, _) = Convert(
            Encoding.UTF8.GetBytes("time,F3 (V),F4 (V)\n" + Csv.Rows(100, i => $"{i / 100.0},{(i == 5 ? "" : i * 1e-6)},0")));

        Close.Equal(Enumerable.Range(0, 100).Select(i => i == 5 ? double.NaN : i * 1e-6), read.Channel(0), 2e-9);
        Assert.Equal(new Annotation(0.05, 0.01, "BAD_ACQ_SKIP"), Assert.Single(read.Annotations));
    }

    [Fact]
    public void Long_labels_stay_distinct() => Assert.Equal(["Digital Channe-1", "Digital Channe-2", "Stirn_"],
        Convert(Encoding.UTF8.GetBytes("time,Digital Channel 0,Digital Channel 1,Stirné\n0,1,1,1\n0.01,2,2,2\n")).Read.Labels);

    [Fact]
    public void The_wearers_details_are_not_passed_on()
    {
        var edf = new EdfBytes { Lists = "+0\u0014realtimesleep.context {age}\u0014alert\u0014\0" };

        Assert.Equal("alert", Assert.Single(Convert(edf.Build()).Read.Annotations).Text);
    }

    [Fact]
    public void A_late_stream_keeps_its_place_and_an_irregular_one_becomes_annotations()
    {
        var xdf = new XdfBytes().Stream(1, 10).Stream(2, 12.5).Stream(3, 0, "int8").Samples(1, 500, 100).Samples(2, 504, 75)
            .Sample(3, 501.5, [42]);

        var (read, notices) = Convert(xdf.Build());

        Assert.Equal((12.5, 4), (read.Streams[1].RateHz, read.Stamps(1)[0]));
        Assert.Contains(new Annotation(1.5, 0, "S3: 42"), read.Annotations);
        Assert.Contains("written as annotations", notices);
    }

    [Fact]
    public void A_sender_that_reconnects_fills_the_same_channels()
    {
        var (read, _) = Convert(Xdf((0, 200, 100), (10, 200, 100)));

        Assert.Single(read.Streams[0].Channels);
        Close.Equal([1.99, 10], read.Stamps()[199..201]);
    }

    [Theory]
    [InlineData(101)]
    [InlineData(99)]
    public void A_drifting_clock_is_followed(double trueHz)
    {
        var (read, notices) = Convert(Xdf((0, 30_000, trueHz)));

        Assert.Equal(30_000 / trueHz, read.Stamps()[^1], tolerance: 0.6);
        Close.Equal(read.Stamps(), read.Values(), 0.6);
        Assert.Contains("keep time", notices);
    }

    [Fact]
    public void A_gap_of_days_is_refused_and_not_filled() =>
        Assert.Contains("limit", Assert.Throws<RecordingException>(() => Convert(Xdf((0, 10, 100), (1e7, 10, 100)))).Message);

    [Fact]
    public void Many_annotations_fit_in_few_records()
    {
        var output = new MemoryStream();
        Annotation[] annotations =
            [.. Enumerable.Range(0, 500).Select(i => new Annotation(i - 3, i % 2, new string('é', 1 + (i % 40))))];
        new EdfPlusWriter(output, [new EdfPlusSignal(new RecordedChannel("F3"), 10, -1, 1)], 3,
            annotations: annotations).Dispose();

        Assert.Equal(annotations, Reading.Of(output.ToArray()).Annotations);
    }

    private static byte[] Xdf(params (double Start, int Samples, double TrueHz)[] connections)
    {
        var output = new MemoryStream();
        using (var writer = new XdfWriter(output))
        {
            foreach (var (start, samples, trueHz) in connections)
            {
                double[] stamps = [.. Enumerable.Range(0, samples).Select(i => start + (i / trueHz))];
                writer.Write(writer.AddStream(new RecordedStream("Band", "EEG", $"{start}", 100, [new("F3")])), stamps, stamps);
            }
        }
        return output.ToArray();
    }

    private static (Reading Read, string Notices) Convert(byte[] input, bool use24Bits = false) => Reading.With(input, path =>
    {
        using var recording = Recording.Open(path);
        var output = new MemoryStream();
        var notices = EdfPlusConverter.Convert(recording, output, use24Bits);
        return (Reading.Of(output.ToArray()), string.Join('\n', notices));
    });
}
