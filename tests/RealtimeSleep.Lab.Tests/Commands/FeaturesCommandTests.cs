using System.Text.Json.Nodes;
using RealtimeSleep.Lab.Tables;
using RealtimeSleep.Monitoring.LabModels;
using RealtimeSleep.Recordings;
using RealtimeSleep.Signals.Entropy;
using RealtimeSleep.Signals.Heart;

namespace RealtimeSleep.Lab.Tests.Commands;

public sealed class FeaturesCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("W W W W W W W W W W W W N2 W", 60, 355, 60)]
    [InlineData("W W N2 N2 W N2 N2 N2 N2 N2 W W", 0, 145, 18)]
    [InlineData("W W W W W ? W W W W W N1", 30, 325, 54)]
    public void The_presleep_part_is_the_wake_of_five_minutes(string hypnogram, double first, double last, int segments)
    {
        string[] stages = hypnogram.Split(' ');
        _folder.Write("p1.stages.txt", string.Join('\n', stages));
        string path = _folder.WriteEdf("p1.edf", ("F3", MadeNights.Eeg(MadeNights.Stages(stages.Length, 0), seed: 1)));

        FeatureTable table = LabRun.Of("features", path, "--set", "presleep").Table();

        Assert.Equal((first, last, segments), (table.Rows[0].Seconds, table.Rows[^1].Seconds, table.Rows.Count));
        Assert.All(table.Rows, row => Assert.Equal(("p1", SleepStage.Wake, 0), (row.Subject, row.Stage, row.N3Percent)));
    }

    [Fact]
    public void Without_a_hypnogram_the_end_is_the_onset_and_a_bad_file_is_named_and_skipped()
    {
        _folder.WriteEdf("good.edf", ("F3", MadeNights.Eeg(MadeNights.Stages(12, 0), seed: 1)));
        _folder.Write("bad.edf", "not a recording");
        var run = LabRun.Of("features", _folder.Write(
            "list.csv", "file,subject,n3_percent\nbad.edf,a,5\ngone.edf,b,5\ngood.edf,c,20\n"), "--set", "presleep");

        Assert.Equal(Enumerable.Range(12, 60).Select(segment => ("c", 5.0 * segment)),
            run.Table().Rows.Select(row => (row.Subject, row.Seconds)));
        Assert.Contains("Skipped bad.edf", run.Errors);
        Assert.Contains("Skipped gone.edf", run.Errors);
    }

    [Fact]
    public void Six_channels_and_an_ECG_give_the_forty_multimodal_features()
    {
        string path =
            _folder.WriteNight("p1", MadeNights.Stages(3, 3), seed: 1, "EEG F3-A2", "F4", "C3", "C4", "O1", "O2", "ECG");

        FeatureTable table = LabRun.Of("features", path, "--set", "multimodal").Table();

        Assert.Equal((40, 6), (table.Columns.Length, table.Rows.Count));
        Assert.All(table.Rows, row => Assert.DoesNotContain(double.NaN, row.Values));
        // A tone of amplitude a has an envelope power of a²; the noise adds some.
        Assert.InRange(Value(table, 1, "F3:emdAlpha"), 0.8 * 15 * 15, 1.4 * 15 * 15);
        Assert.InRange(Value(table, 4, "O2:emdDelta"), 0.8 * 50 * 50, 1.2 * 50 * 50);
        Assert.InRange(Value(table, 2, "heart:heartRate"), 65, 70);
        Assert.Equal(100, table.Rows[0].N3Percent);
    }

    [Fact]
    public void Single_channel_features_need_no_frontal_pair_but_the_markers_do()
    {
        string path = _folder.WriteNight("p1", MadeNights.Stages(1, 0), seed: 1, "C3", "O1");

        Assert.Equal(
            ["C3:dfa", "O1:dfa"], LabRun.Of("features", path, "--set", "complexity", "--columns", "*:dfa").Table().Columns);
        Assert.Equal(["left:dfa"],
            LabRun.Of("features", path, "--set", "complexity", "--columns", "*:dfa", "--left", "O1").Table().Columns);
        Assert.Contains("--left", LabRun.Of("features", path, "--set", "presleep").Errors);
    }

    [Fact]
    public void Heart_features_are_those_of_the_five_minutes_centred_on_the_epoch()
    {
        double[] beats = MadeNights.Beats(MadeNights.Stages(10, 10), seed: 1);
        RrInterval[] centred =
            [.. RrSeries.FromBeats(beats).Where(interval => interval.EndSeconds is >= 255 - 150 and < 255 + 150)];
        double[] curve = new double[20];
        MultiscaleEntropy.Compute(RrSeries.Resample(centred), curve, toleranceSd: 0.25);

        FeatureTable table =
            LabRun.Of("features", _folder.Write("p1.csv", $"time\n{string.Join('\n', beats)}"), "--set", "multimodal").Table();

        Assert.Equal((16, 20), (table.Columns.Length, table.Rows.Count));
        Assert.Equal(centred.Average(interval => interval.Ms), Value(table, 8, "heart:meanRr"), 1e-3);
        Assert.Equal(curve[6] + curve[7] + curve[8] + ((curve[5] + curve[9]) / 2), Value(table, 8, "heart:mse6to10"), 1e-6);
    }

    [Fact]
    public void White_noise_and_its_running_sum_give_their_known_exponents()
    {
        double sum = 0;
        double[] white = SyntheticHeart.Noise(3000, deviation: 1), walk = [.. white.Select(step => sum += step)];

        FeatureTable table =
            LabRun.Of("features", _folder.WriteEdf("p1.edf", ("F3", white), ("F4", walk)), "--set", "complexity").Table();

        Blobs.AssertNear(
            [[0.5, 0.5, 2, 1.5, 1.5]],
            [[.. "F3:hurst F3:dfa F3:higuchi F4:dfa F4:higuchi".Split(' ').Select(name => Value(table, 0, name))]], 0.1);
    }

    [Fact]
    public void Real_epochs_and_beats_give_the_reference_values()
    {
        JsonNode reference = JsonNode.Parse(File.ReadAllText(Prerequisites.Shared("reference/features.json")));
        static double[] Numbers(JsonNode array) => [.. array.AsArray().Select(value => (double)value)];
        foreach (JsonNode epoch in reference["epochs"].AsArray())
        {
            string path = _folder.Write("epoch.csv", $"Fz\n{string.Join('\n', Numbers(epoch["microvolts"]))}");
            FeatureTable table = LabRun.Of("features", path, "--set", "complexity", "--rate", "100", "--unit", "uV").Table();
            foreach ((string name, double tolerance) in new[] { ("sampEn", 1e-3), ("apEn", 1e-3), ("higuchi", 1e-4),
                ("dfa", 1e-4) })
            {
                Assert.Equal(1, Value(table, 0, $"left:{name}") / (double)epoch[name], tolerance);
            }
        }

        JsonNode heart = reference["hrv"][0];
        var measured =
            HeartFeatures.Names.Zip(HeartFeatures.Measure(RrSeries.FromBeats(Numbers(heart["beatSeconds"])))).ToDictionary();
        Assert.All("meanRr heartRate sdnn rmssd sd1 vlf lf hf".Split(' '),
            name => Assert.Equal(1, measured[name] / (double)heart[name], 1e-4));
    }

    [Fact]
    public void An_input_is_never_written_over()
    {
        string path = _folder.WriteNight("p1", MadeNights.Stages(1, 0), seed: 1, "F3");
        byte[] before = File.ReadAllBytes(path);

        Assert.Contains("is an input", LabRun.Of("features", _folder.Path, "--out", path).Errors);
        Assert.Equal(before, File.ReadAllBytes(path));
    }

    internal static double Value(FeatureTable table, int row, string column) =>
        table.Rows[row].Values[Array.IndexOf(table.Columns, column)];
}
