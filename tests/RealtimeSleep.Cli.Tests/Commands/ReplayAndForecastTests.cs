using System.Text.Json;

namespace RealtimeSleep.Cli.Tests.Commands;

public sealed class ReplayAndForecastTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Speed_changes_no_event_and_duration_ends_the_run()
    {
        string file = WearerFile.Tense(_folder);

        Cli unpaced = await Cli.Run("replay", file, "--json", "--duration", "50");
        Cli paced = await Cli.Run("replay", file, "--json", "--duration", "50", "--speed", "500");

        Assert.Equal(unpaced.Output, paced.Output);
        Assert.Equal(50, Assert.Single(unpaced.Events("summary")).GetProperty("t").GetDouble());
    }

    [Fact]
    public async Task Piped_output_is_plain_lines()
    {
        Cli run = await Cli.Run("replay", WearerFile.Tense(_folder));

        Assert.Contains(run.Lines, line => line.StartsWith("0:01:45  alert    raised", StringComparison.Ordinal));
        Assert.DoesNotContain('\e', run.Output);
    }

    [Fact]
    public async Task Without_its_flags_a_replay_touches_neither_a_configured_broker_nor_the_history()
    {
        using MosquittoBroker broker = await MosquittoBroker.StartAsync();
        using MosquittoClient client = await MosquittoClient.ConnectAsync(broker.Port);

        Cli run = await Cli.Run(
            "replay", WearerFile.Tense(_folder), "--set", $"mqtt.url={broker.Url}", "--data-dir", _folder.File("data"));
        await client.SyncAsync();

        Assert.Equal(0, run.ExitCode);
        Assert.DoesNotContain(client.Messages, message => message.Topic.StartsWith("realtimesleep", StringComparison.Ordinal));
        Assert.False(Directory.Exists(_folder.File("data")));
    }

    [Fact]
    public async Task A_broker_that_is_down_does_not_stop_a_replay()
    {
        Cli run = await Cli.Run(
            "replay", WearerFile.Tense(_folder), "--json", "--mqtt", $"mqtt://127.0.0.1:{MosquittoBroker.FreePort()}");

        Assert.Equal((0, 116), (run.ExitCode, run.Events("markers").Count));
    }

    [Fact]
    public async Task The_forecast_of_a_recording_is_its_last_risk_event()
    {
        string file = WearerFile.Tense(_folder);

        Cli forecast = await Cli.Run("forecast", file);

        Assert.Equal((await Cli.Run("replay", file, "--json")).Events("risk")[^1].GetRawText(), Assert.Single(forecast.Lines));
    }

    [Theory]
    [InlineData("--left", "T7", "F3, F4, ECG")]
    [InlineData("--heart", "Pulse", "no channel 'Pulse'")]
    [InlineData("--risk-model", "missing.onnx", "missing.onnx")]
    public async Task What_the_recording_or_disk_lacks_is_named(string flag, string value, string cause)
    {
        Cli run = await Cli.Run("replay", WearerFile.Tense(_folder, seconds: 10), flag, value, "--json");

        Assert.Equal((1, ""), (run.ExitCode, run.Output));
        Assert.Contains(cause, run.Errors);
    }

    [Fact]
    public async Task A_saved_night_moves_the_next_forecast_towards_its_n3_share()
    {
        string[] data = ["--data-dir", _folder.File("data")];
        async Task<JsonElement> Forecast() => (await Cli.Run(["forecast", .. data])).Events("risk").Single();
        JsonElement before = await Forecast();

        Cli replay = await Cli.Run(["replay", Prerequisites.Shared("data/ucddb/018-night.edf"), "--save", .. data]);
        JsonElement after = await Forecast();

        Assert.Contains("Saved as night 1.", replay.Errors);
        Assert.True(after.GetProperty("low").GetDouble() < before.GetProperty("low").GetDouble());
        Assert.True(after.GetProperty("high").GetDouble() > before.GetProperty("high").GetDouble());
    }
}
