using System.Text.Json;
using RealtimeSleep.Recordings;

namespace RealtimeSleep.Cli.Tests.Commands;

public sealed class InspectAndConvertTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public async Task Inspect_says_how_each_channel_would_be_used()
    {
        Cli run = await Cli.Run("inspect", Csv("Counter,F4 (uV),F3 (uV),ECG (mV)"), "--json");

        JsonElement facts = JsonElement.Parse(run.Output);
        Assert.Equal((0, 4.0), (run.ExitCode, facts.GetProperty("durationSeconds").GetDouble()));
        Assert.Equal(
            [("Counter", "", null), ("F4", "uV", "right"), ("F3", "uV", "left"), ("ECG", "mV", "ecg")],
            facts.GetProperty("channels").EnumerateArray().Select(c => (Text(c, "label"), Text(c, "unit"), Text(c, "use"))));
        Assert.Equal(250, facts.GetProperty("channels")[0].GetProperty("rateHz").GetDouble());
        Assert.Equal(1000, facts.GetProperty("streams")[0].GetProperty("samples").GetInt32());
    }

    [Fact]
    public async Task Inspect_succeeds_without_usable_EEG_and_names_the_flag()
    {
        string path = Csv("O1,O2,Pz,Cz");

        Cli plain = await Cli.Run("inspect", path), named = await Cli.Run("inspect", path, "--left", "Cz");

        Assert.Equal(0, plain.ExitCode);
        Assert.Contains("--left", plain.Output);
        Assert.Matches("Cz +left EEG", named.Output);
    }

    [Fact]
    public async Task Inspect_shows_a_wrong_unit_and_damage_at_the_end()
    {
        string path = Csv("F3 (V),F4 (V),C3 (V),C4 (V)");
        File.AppendAllText(path, "4.000,1");

        Cli run = await Cli.Run("inspect", path);

        Assert.Contains("read as µV", run.Output);
        Assert.Contains("line 1002", run.Output);
    }

    [Fact]
    public async Task A_label_cannot_drive_the_terminal()
    {
        string path = Csv("F3,F4,\u001B[2Jx,y");

        Assert.Contains(" [2Jx", (await Cli.Run("inspect", path)).Output);
        Assert.DoesNotContain('\u001B', (await Cli.Run("inspect", path, "--json")).Output);
    }

    [Fact]
    public async Task Inspect_explains_a_file_that_is_no_recording()
    {
        Cli run = await Cli.Run("inspect", _folder.Write("notes.txt", "Dear diary\nI slept well\n"));

        Assert.Equal((1, ""), (run.ExitCode, run.Output));
        Assert.Contains("not a recording", run.Errors);
    }

    [Theory]
    [InlineData("out.edf", "EDF+C")]
    [InlineData("out.bdf", "BDF+C")]
    public async Task Convert_writes_a_file_for_its_owner_alone(string name, string format)
    {
        Cli run = await Cli.Run("convert", Csv("F3,F4,C3,C4"), _folder.File(name));

        using var recording = Recording.Open(_folder.File(name));
        Assert.Equal(
            (0, format, 4, 250), (run.ExitCode, recording.Format, recording.DurationSeconds, recording.Streams[0].RateHz));
        Assert.Equal(2, Directory.GetFiles(_folder.Path).Length);
        if (!OperatingSystem.IsWindows())
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(_folder.File(name)));
    }

    [Fact]
    public async Task Convert_never_overwrites_its_input()
    {
        string path = Csv("F3,F4,C3,C4"), before = File.ReadAllText(path);

        Cli run = await Cli.Run("convert", path, Path.Combine(_folder.Path, ".", Path.GetFileName(path)));

        Assert.Equal((1, before), (run.ExitCode, File.ReadAllText(path)));
        Assert.Contains("never overwrites", run.Errors);
    }

    [Fact]
    public async Task A_failed_conversion_leaves_nothing_behind()
    {
        string path = Csv("F3,F4,C3,C4");
        File.AppendAllText(path, "4.000,oops,1,1,1\n4.004,1,1,1,1\n");

        Cli run = await Cli.Run("convert", path, _folder.File("out.edf"));

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("line 1002", run.Errors);
        Assert.Equal([path], Directory.GetFiles(_folder.Path));
    }

    public void Dispose() => _folder.Dispose();

    private static string Text(JsonElement parent, string name) => parent.GetProperty(name).GetString();

    /// <summary>Four seconds of four channels of noise, the size of EEG in µV.</summary>
    private string Csv(string labels)
    {
        var random = new Random(3);
        return _folder.Write("in.csv", $"time,{labels}\n" + string.Concat(Enumerable.Range(0, 1000).Select(
            i => $"{i / 250.0},{string.Join(',', Enumerable.Range(0, 4).Select(_ => random.Next(-500, 500) / 10.0))}\n")));
    }
}
