using RealtimeSleep.Signals.Staging;

namespace RealtimeSleep.Cli.Tests.Commands;

public sealed class StageCommandTests : IDisposable
{
    private const string Awake = "12,3.7,10.5,3.7,10.3,4.4,11.5,5.1,11,5.8,11,6.5,0.4,0.08,0.25,0.12,0.07,3.5,35";
    private const string Deep = "14.5,3.8,12.9,3.8,11.7,4.4,10.8,5.1,9.7,5.7,8.7,6.5,0.8,0.04,0.012,0.005,0.001,2,4.5";

    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData]
    [InlineData("--live")]
    public async Task A_table_gets_one_label_a_row_whatever_its_stage_column_says(params string[] flags)
    {
        string table = Table("R", [.. Enumerable.Repeat(Awake, 10), .. Enumerable.Repeat(Deep, 20)]);

        Cli run = await Cli.Run(["stage", table, .. flags]);

        Assert.Equal((0, 30), (run.ExitCode, run.Lines.Length));
        Assert.Equal(("W", "N3"), (run.Lines[0], run.Lines[^1]));
    }

    [Fact]
    public async Task Live_uses_only_the_past_and_the_morning_stager_does_not()
    {
        string table = Table("W", [Awake, Awake, Deep, Deep, Deep]);
        async Task<string[]> FirstThree(params string[] flags) =>
            (await Cli.Run(["stage", table, "--json", .. flags])).Lines[..3];

        Assert.Equal(await FirstThree("--live"), await FirstThree("--live", "--duration", "90"));
        Assert.NotEqual(await FirstThree(), await FirstThree("--duration", "90"));
    }

    [Theory]
    [InlineData(29, "")]
    [InlineData(60, "x?")]
    [InlineData(119, "x??")]
    public async Task Each_whole_epoch_of_a_recording_gets_a_label_even_if_its_samples_are_missing(int seconds, string expected)
    {
        var random = new Random(1);
        double eeg = 0;
        IEnumerable<string> rows = Enumerable.Range(0, seconds * 100)
            .Select(i => (Time: i / 100.0, Value: i < 3500 ? eeg = 0.9 * eeg + random.Next(-15, 16) : double.NaN))
            .Select(sample => FormattableString.Invariant($"{sample.Time},{sample.Value:F2}"));

        Cli run = await Cli.Run("stage", _folder.Write("eeg.csv", $"time,F3\n{string.Join('\n', rows)}\n"));

        Assert.Equal(0, run.ExitCode);
        Assert.Equal(expected, string.Concat(run.Lines.Select(label => label == "?" ? '?' : 'x')));
        Assert.Equal(seconds < 30, run.Errors.Contains("no whole epoch"));
    }

    [Fact]
    public async Task A_table_without_a_column_is_refused_by_its_name()
    {
        string table = Table("W", [Awake]);
        File.WriteAllText(table, File.ReadAllText(table).Replace("rel_theta", "theta"));

        Cli run = await Cli.Run("stage", table);

        Assert.Equal((1, ""), (run.ExitCode, run.Output));
        Assert.Contains("rel_theta", run.Errors);
    }

    public void Dispose() => _folder.Dispose();

    private string Table(string stage, string[] rows) => _folder.Write(
        "epochs.csv", $"stage,{string.Join(',', StagingTable.Columns)}\n{string.Concat(rows.Select(row => $"{stage},{row}\n"))}");
}
