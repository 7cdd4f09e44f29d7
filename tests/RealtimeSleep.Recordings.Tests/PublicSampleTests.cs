using System.Text.Json;

namespace RealtimeSleep.Recordings.Tests;

/// <summary>Files as real tools wrote them, against what MNE and pyxdf read from them.</summary>
public class PublicSampleTests
{
    [Fact]
    public void Every_sample_agrees_with_the_reference()
    {
        using var reference = JsonDocument.Parse(File.ReadAllText(Prerequisites.Shared("reference/formats.json")));
        Assert.All(reference.RootElement.EnumerateObject(), file =>
        {
            var read = new Reading(Sample(file.Name));
            if (file.Value.ValueKind == JsonValueKind.Array)
            {
                Assert.Equal(file.Value.GetArrayLength(), read.Streams.Count);
                Assert.All(file.Value.EnumerateArray(), stream => AssertStream(stream, read));
                return;
            }
            Assert.Equal(file.Value.GetProperty("channels").GetInt32(), read.Labels.Length);
            Assert.Equal(file.Value.GetProperty("firstChannel").GetString(), read.Labels[0]);
            Assert.Equal(file.Value.GetProperty("rate").GetDouble(), read.Streams[0].RateHz);
            Assert.Equal(file.Value.GetProperty("samples").GetInt32(), read.Stamps().Length);
            Close.Equal(Numbers(file.Value.GetProperty("firstMicrovolts")), read.Channel(0)[..3], 1e-3);
        });
    }

    [Theory]
    [InlineData("muse-lsl-1.csv", "Muse", 256, 4, -44.922)]
    [InlineData("muse-lsl-2.csv", "Muse", 256, 4, 9.277)]
    [InlineData("openbci-v4.txt", "OpenBCI Cyton", 250, 8, 61379.36)]
    [InlineData("openbci-v5.txt", "OpenBCI Cyton", 250, 8, 61379.36)]
    [InlineData("openbci-v6.txt", "OpenBCI Cyton", 250, 8, 61379.36)]
    [InlineData("brainflow-synthetic.csv", "BrainFlow", 250, 16, 11.761394)]
    public void Headset_files_are_recognised(string file, string name, double rateHz, int eegChannels, double firstMicrovolts)
    {
        var read = new Reading(Sample(file));
        int[] eeg = [.. read.Streams[0].Channels.Index().Where(pair => pair.Item.Type == "EEG").Select(pair => pair.Index)];

        Assert.Equal((name, rateHz, eegChannels, ""), (read.Streams[0].Name, read.Streams[0].RateHz, eeg.Length, read.Notices));
        Assert.Equal(firstMicrovolts, read.Values()[eeg[0]]);
        Assert.Equal(read.Stamps().Length / rateHz, read.Seconds.Value, tolerance: 0.3);
    }

    [Theory]
    [InlineData("short-psg.edf", new[] { 100.0, 1 })]
    [InlineData("short-psg.bdf", new[] { 100.0, 1 })]
    [InlineData("uneven-rates.edf", new[] { 100, 12.8 })]
    [InlineData("half-second-records.bdf", new[] { 2000.0, 1600, 1000, 1950, 1998 })]
    public void Mixed_rates_give_several_streams(string file, double[] ratesHz) =>
        Assert.Equal(ratesHz, new Reading(Sample(file)).Streams.Select(stream => stream.RateHz));

    [Theory]
    [InlineData("formats/hypnogram-sleep-edf.edf", 2880, 220, 0)]
    [InlineData("formats/hypnogram-bids-events.tsv", 915, 172, 2)]
    [InlineData("formats/hypnogram-uncertain.tsv", 130, 0, 2)]
    public void Hypnograms_give_one_stage_an_epoch(string file, int epochs, int n3, int notices)
    {
        var hypnogram = Hypnogram.Read(Prerequisites.Shared($"data/{file}"));

        Assert.Equal((epochs, n3, notices),
            (hypnogram.Stages.Count, hypnogram.Stages.Count(stage => stage == SleepStage.N3), hypnogram.Notices.Count));
    }

    [Fact]
    public void Every_stage_file_reads_line_for_line()
    {
        string[] files = Directory.GetFiles(Prerequisites.Shared("data"), "*.stages.txt", SearchOption.AllDirectories);

        Assert.NotEmpty(files);
        Assert.All(files,
            file => Assert.Equal(File.ReadLines(file), Hypnogram.Read(file).Stages.Select(stage => stage.ToLabel())));
    }

    private static void AssertStream(JsonElement expected, Reading read)
    {
        var (index, stream) = read.Streams.Index()
            .Single(s => s.Item.Name == expected.GetProperty("name").GetString()
            && s.Item.Type == expected.GetProperty("type").GetString());
        int samples = stream.IsText
            ? read.Annotations.Count(annotation => annotation.StreamIndex == index)
            : read.Stamps(index).Length;
        Assert.Equal(expected.GetProperty("rate").GetDouble(), stream.RateHz);
        Assert.Equal((expected.GetProperty("channels").GetInt32(), expected.GetProperty("samples").GetInt32()),
            (stream.Channels.Count, samples));
        if (expected.GetProperty("firstSample") is { ValueKind: JsonValueKind.Array } first)
            Assert.Equal(Numbers(first), read.Values(index)[..stream.Channels.Count]);
    }

    private static IEnumerable<double> Numbers(JsonElement array) => array.EnumerateArray().Select(number => number.GetDouble());

    private static string Sample(string name) => Prerequisites.Shared($"data/formats/{name}");
}
