using RealtimeSleep.Monitoring.Simulation;

namespace RealtimeSleep.EndToEnd.Tests.Devices;

/// <summary>Mosquitto with a simulated lamp and plug on it, and the built program as <c>device</c> and as the monitor.</summary>
internal sealed class DeviceRoom : IDisposable
{
    public const string AlertTopic = "realtimesleep/me/alert";
    public const string AvailabilityTopic = "realtimesleep/me/availability";

    private const int NightSeconds = 1800;

    private readonly Bedroom _bedroom = new();

    public required MosquittoBroker Broker { get; init; }

    public required MosquittoClient Listener { get; init; }

    public required MosquittoDevice Lamp { get; init; }

    public required MosquittoDevice Plug { get; init; }

    public string WavPath => _bedroom.Folder.File("sound.wav");

    public static async Task<DeviceRoom> StartAsync()
    {
        MosquittoBroker broker = await MosquittoBroker.StartAsync();
        return new DeviceRoom
        {
            Broker = broker,
            Listener = await MosquittoClient.ConnectAsync(broker.Port),
            Lamp = await MosquittoDevice.LampAsync(broker.Port),
            Plug = await MosquittoDevice.PlugAsync(broker.Port),
        };
    }

    public async Task<ChildProcess> StartSpeakerAsync(params string[] more)
    {
        ChildProcess speaker = Run(["device", "--wav", WavPath, "--fade", "1", .. more]);
        await Eventually.Until(() => speaker.HasExited || speaker.Errors.Contains("Listening"), "device to connect");
        Assert.False(speaker.HasExited, speaker.Errors);
        return speaker;
    }

    /// <summary>
    /// Replays a wearer who is tense, calms and falls asleep. Calm is set not to clear the alert, so sleep has to.
    /// </summary>
    public ChildProcess Replay(params string[] more)
    {
        string night = _bedroom.Folder.File("night.edf");
        if (!File.Exists(night))
            WearerFile.Write(night, SimulatedWearer.Bedtime, NightSeconds);
        string config = _bedroom.Folder.Write("devices.ini", MosquittoDevice.Config);
        return Run(["replay", night, "--json", "--config", config, "--set", "alert.calm_seconds=3600", .. more]);
    }

    public void Dispose()
    {
        foreach (IDisposable part in (IDisposable[])[_bedroom, Lamp, Plug, Listener, Broker])
            part.Dispose();
    }

    private ChildProcess Run(string[] arguments) => _bedroom.Start([.. arguments, "--mqtt", Broker.Url]);
}
