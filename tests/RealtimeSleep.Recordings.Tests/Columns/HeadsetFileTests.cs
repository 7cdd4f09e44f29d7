namespace RealtimeSleep.Recordings.Tests.Columns;

public class HeadsetFileTests
{
    private const string Title = "%OpenBCI Raw EEG Data\n%Number of channels = 4\n%Sample Rate = 200.0 Hz\n";

    [Fact]
    public void Muse_lsl_has_four_electrodes_and_an_auxiliary_input()
    {
        var read = Reading.Of(
            "timestamps,TP9,AF7,AF8,TP10,Right AUX,Marker0\n" + Csv.Rows(600, i => $"{1.5e9 + (i / 256.0):0.000},1,2,3,4,5,0"));

        Assert.Equal(("muse-lsl CSV", "Muse", 256), (read.Format, read.Streams[0].Name, read.Streams[0].RateHz));
        Assert.Equal(["EEG", "EEG", "EEG", "EEG", "Misc", "Markers"], Types(read));
        Assert.Equal(DateTime.UnixEpoch.AddSeconds(1.5e9), read.StartTime);
    }

    [Fact]
    public void Mind_Monitors_event_rows_are_annotations_and_not_samples()
    {
        var read = Reading.Of(Csv.MindMonitor(256, 1024));

        Assert.Equal(("Mind Monitor CSV", 256, ""), (read.Format, read.Streams[0].RateHz, read.Notices));
        Assert.Equal(["RAW_TP9", "RAW_AF7", "RAW_AF8", "RAW_TP10"],
            read.Streams[0].Channels.Where(c => c.Type == "EEG").Select(c => c.Label));
        Assert.Equal(Enumerable.Range(800, 1024).Select(i => (double)i), read.Channel(2));
        Assert.Equal(["/muse/event/connected Muse-1", "/muse/elements/blink"],
            read.Annotations.Select(annotation => annotation.Text));
        Assert.Equal(read.Stamps()[20], read.Annotations[1].OnsetSeconds);
    }

    [Fact]
    public void Mind_Monitors_default_of_one_row_a_second_is_explained() =>
        Assert.Matches("one row per second.*Recording Interval to Constant", Reading.Refusal(Csv.MindMonitor(1, 60)));

    [Theory]
    [InlineData("", "{0}")]
    [InlineData("", "{0}, {1}")]
    [InlineData("0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0,0.0\n", "{1}, {0}")]
    [InlineData("Sample Index, EXG Channel 0, EXG Channel 1, EXG Channel 2, EXG Channel 3, Accel Channel 0, Accel Channel 1, "
        + "Accel Channel 2, Timestamp, Timestamp (Formatted)\n", "{1}, {0}")]
    public void Each_generation_of_OpenBCI_text_reads_alike(string header, string times)
    {
        var start = new DateTimeOffset(2020, 1, 1, 22, 0, 0, TimeSpan.Zero);
        string Times(DateTimeOffset time) =>
            times.Replace("{0}", $"{time:HH:mm:ss.fff}").Replace("{1}", $"{time.ToUnixTimeMilliseconds()}");

        var read = Reading.Of(Title + header
            + Csv.Rows(400, i => $"{i % 200}, -183000.5, 2.5, 3.5, 4.5, 0.1, 0.2, 0.9, {Times(start.AddMilliseconds(i * 5))}"));

        Assert.Equal(("OpenBCI Ganglion", 200, ""), (read.Streams[0].Name, read.Streams[0].RateHz, read.Notices));
        Assert.Equal(["Counter", "EEG", "EEG", "EEG", "EEG", "Accelerometer", "Accelerometer", "Accelerometer"], Types(read));
        Assert.Equal(Enumerable.Repeat(-183000.5, 400), read.Channel(1));
        Assert.Equal(2, read.Seconds.Value, 6);
    }

    [Theory]
    [InlineData(15, 4, 200)]
    [InlineData(24, 8, 250)]
    [InlineData(32, 16, 125)]
    public void A_BrainFlow_board_is_told_by_its_columns(int columns, int eeg, double rateHz)
    {
        string middle = string.Join('\t', Enumerable.Repeat("1.500000", columns - 3));

        var read = Reading.Of(Csv.Rows(500, i => $"{i % 256}.000000\t{middle}\t{1.7e9 + (i / rateHz):0.000000}\t0.000000"));

        Assert.Equal(("BrainFlow", rateHz, 500), (read.Format, read.Streams[0].RateHz, read.Stamps().Length));
        Assert.Equal(["Counter", .. Enumerable.Repeat("EEG", eeg), "Accelerometer"], Types(read)[..(eeg + 2)]);
        Assert.Equal("Markers", Types(read)[^1]);
    }

    private static string[] Types(Reading read) => [.. read.Streams[0].Channels.Select(channel => channel.Type)];
}
