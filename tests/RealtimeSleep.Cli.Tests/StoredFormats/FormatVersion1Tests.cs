using System.Text.Json;
using RealtimeSleep.Cli.Configuration;

namespace RealtimeSleep.Cli.Tests.StoredFormats;

/// <summary>Files as version 1 wrote them; the recording is a minute of synthetic EEG. The history's is with its tests.</summary>
public class FormatVersion1Tests
{
    [Fact]
    public void The_settings_file_still_reads()
    {
        var settings = new Settings();

        SettingsLoader.ApplyFile(settings, ConfigFile.Read(Fixture("settings-v1.ini")));

        Assert.Equal(("ann", 61, 5), (settings.Participant(), settings.Person().AgeYears, settings.Alerts().HoldSeconds));
        Assert.Equal([12.5, 15], settings.Person().PastN3Percent);
        Assert.Single(settings.Routines());
    }

    [Fact]
    public async Task The_recording_still_replays_with_the_settings_of_its_night()
    {
        Cli replay = await Cli.Run("replay", Fixture("night-v1.xdf.gz"), "--json");

        JsonElement raised = replay.Events("alert")[0];
        Assert.Equal((0, 56), (replay.ExitCode, replay.Events("markers").Count));
        Assert.Equal((50, "risk"), (raised.GetProperty("t").GetInt32(), raised.GetProperty("reason").GetString()));
        Assert.Equal(2, replay.Events("risk")[0].GetProperty("pastNights").GetInt32());
    }

    private static string Fixture(string name) =>
        Path.Combine(Prerequisites.RepositoryRoot, "tests", "RealtimeSleep.Cli.Tests", "StoredFormats", name);
}
