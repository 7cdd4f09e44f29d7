using RealtimeSleep.Lab.Tables;
using RealtimeSleep.Lab.Tests.Commands;
using RealtimeSleep.Recordings;
using RealtimeSleep.Signals.Entropy;

namespace RealtimeSleep.Lab.Tests.Measuring;

public sealed class BoldRowsTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_whole_run_is_one_row_with_the_tolerance_for_BOLD()
    {
        double[] series = SyntheticHeart.Noise(250, deviation: 1);

        FeatureTable table = LabRun.Of("features", WriteRun("p1.csv", series), "--set", "complexity").Table();

        Assert.Equal((10, 1), (table.Columns.Length, table.Rows.Count));
        Assert.Equal(TemplateEntropy.Sample(series, 2, 0.35), FeaturesCommandTests.Value(table, 0, "bold:LPCC:sampEn"), 1e-6);
    }

    [Fact]
    public void A_region_with_a_missing_value_is_named()
    {
        IEnumerable<string> rows = SyntheticHeart.Noise(100, deviation: 1)
            .Select((value, volume) => $"{value},{(volume == 50 ? double.NaN : value)}");

        var run = LabRun.Of("features", _folder.Write("p1.csv", $"LPCC,RPCC\n{string.Join('\n', rows)}"), "--tr", "2");

        Assert.All(run.Table().Columns, column => Assert.StartsWith("bold:LPCC:", column));
        Assert.Contains("no features there: RPCC.", run.Errors);
    }

    [Fact]
    public void Windows_stay_within_one_stage()
    {
        double[] series = SyntheticHeart.Noise(660, deviation: 1);
        string stages = _folder.Write(
            "stages.txt", string.Join('\n', [.. MadeNights.Stages(wake: 22, deep: 15), .. Enumerable.Repeat("N2", 7)]));

        FeatureTable table =
            LabRun.Of("features", WriteRun("p1.csv", series), "--set", "complexity", "--tr", "2", "--window", "200",
                "--hypnogram", stages).Table();

        Assert.Equal([(0, SleepStage.Wake), (200, SleepStage.Wake), (660, SleepStage.N3)],
            table.Rows.Select(row => (row.Seconds, row.Stage)));
        Assert.Equal(TemplateEntropy.Sample(series.AsSpan(330, 200), 1, 0.35),
            FeaturesCommandTests.Value(table, 2, "bold:LPCC:sampEn"), 1e-6);
    }

    [Fact]
    public void Stages_are_evaluated_from_EEG_from_BOLD_or_from_both_on_the_same_windows()
    {
        for (int person = 0; person < 4; person++)
        {
            _folder.WriteNight($"p{person}", MadeNights.Stages(4, 4), person, "Fz");
            double[] noise = SyntheticHeart.Noise(240, deviation: 1, seed: person);
            WriteRun($"bold{person}.csv",
                [.. noise.Select((value, volume) => volume < 120 ? value : value + (10 * Math.Sin(volume / 3.0)))]);
        }

        string index = _folder.Write(
            "index.csv",
            "subject,file,bold,tr\n" + string.Concat(Enumerable.Range(0, 4).Select(p => $"{p},p{p}.edf,bold{p}.csv,1\n")));
        foreach ((string use, int features) in new[] { ("eeg", 5), ("bold", 10), ("eeg,bold", 15) })
        {
            var run = LabRun.Of("evaluate", "stages", index, "--use", use, "--window", "80", "--classifier", "knn", "--json");

            Assert.Contains($"16 rows of 4 people (W 8 of 4, N3 8 of 4), with {features} features.", run.Errors);
            Assert.All(run.Json(), row => Assert.InRange((double)row["balancedAccuracy"], 0.9, 1));
        }
    }

    private string WriteRun(string name, double[] series) =>
        _folder.Write(
            name, $"LPCC,RPCC\n{string.Join('\n', series.Select((value, volume) => $"{value},{value + Math.Sin(volume)}"))}\n");
}
