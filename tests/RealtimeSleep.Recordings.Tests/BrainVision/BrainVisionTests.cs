namespace RealtimeSleep.Recordings.Tests.BrainVision;

public sealed class BrainVisionTests : IDisposable
{
    internal const string Header = """
        Brain Vision Data Exchange Header File Version 1.0
        [Common Infos]
        DataFile=a.eeg
        MarkerFile=a.vmrk
        DataOrientation=MULTIPLEXED
        NumberOfChannels=2
        SamplingInterval=4000
        [Binary Infos]
        BinaryFormat=INT_16
        [Channel Infos]
        Ch1=F3\1a,,0.5
        Ch2=ECG,,2,mV
        """;

    private readonly TempFolder _folder = new();

    public BrainVisionTests() => File.WriteAllBytes(_folder.File("a.eeg"), [1, 0, 2, 0, 3, 0, 4, 0, 5, 0, 0xFF, 0xFF]);

    [Theory]
    [InlineData("MULTIPLEXED", new[] { 0.5, 4, 1.5, 8, 2.5, -2 })]
    [InlineData("VECTORIZED", new[] { 0.5, 8, 1, 10, 1.5, -2 })]
    public void Reads_either_orientation(string orientation, double[] expected)
    {
        var read = new Reading(_folder.Write("a.vhdr", Header.Replace("MULTIPLEXED", orientation)));

        Assert.Equal([new RecordedChannel("F3,a", "µV"), new RecordedChannel("ECG", "mV", "ECG")], read.Streams[0].Channels);
        Assert.Equal(expected, read.Values());
        Assert.Contains("marker file", read.Notices);
    }

    [Fact]
    public void A_new_segment_after_a_pause_is_a_gap()
    {
        _folder.Write("a.vmrk", "[Marker Infos]\nMk1=New Segment,,1,1,0,20240101220000000000\n"
            + "Mk2=New Segment,,3,1,0,20240101221000000000\nMk3=Stimulus,S  1,3,1,0\n");

        var read = new Reading(_folder.Write("a.vhdr", Header));

        Close.Equal([0, 0.004, 600], read.Stamps());
        Assert.Equal(new Annotation(600, 0, "Stimulus/S  1"), Assert.Single(read.Annotations));
        Assert.Equal(new DateTime(2024, 1, 1, 22, 0, 0), read.StartTime);
    }

    [Fact]
    public void Renamed_files_are_found() =>
        Assert.Contains(
            "\"a.eeg\" is read in its place", new Reading(_folder.Write("a.vhdr", Header.Replace("=a.eeg", "=old.eeg"))).Notices);

    [Fact]
    public void A_header_cannot_name_a_file_outside_its_folder()
    {
        Directory.CreateDirectory(_folder.File("inner"));
        string header = _folder.Write("inner/b.vhdr", Header.Replace("=a.eeg", "=../a.eeg"));

        Assert.Contains("not beside it", Assert.Throws<RecordingException>(() => Recording.Open(header)).Message);
    }

    [Fact]
    public void The_data_file_points_to_its_header()
    {
        _folder.Write("a.vhdr", Header);

        Assert.Contains("a.vhdr", Assert.Throws<RecordingException>(() => Recording.Open(_folder.File("a.eeg"))).Message);
    }

    public void Dispose() => _folder.Dispose();
}
