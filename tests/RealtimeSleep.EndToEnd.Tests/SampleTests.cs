namespace RealtimeSleep.EndToEnd.Tests;

public class SampleTests
{
    [Fact]
    public async Task The_library_sample_prints_an_alert_and_each_minutes_markers()
    {
        using var room = new Bedroom();

        ChildProcess sample = room.StartProgram(
            "dotnet", Path.Combine(AppContext.BaseDirectory, "RealtimeSleep.Sample.dll"), WearerFile.Tense(room.Folder));

        Assert.Equal(0, await sample.Exited());
        Assert.Matches("(?s)\"raised\".*\"cleared\".*Until 64 s: FuzzEn 1.*Until 120 s", sample.Output);
    }
}
