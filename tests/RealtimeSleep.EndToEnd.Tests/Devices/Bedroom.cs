using RealtimeSleep.Monitoring.Simulation;
using RealtimeSleep.Monitoring.Sources;

namespace RealtimeSleep.EndToEnd.Tests.Devices;

/// <summary>Mosquitto with a simulated lamp and plug on it, and the built program as <c>device</c> and as the monitor.</summary>
internal sealed class Bedroom : IDisposable
{
    public const string AlertTopic = "realtimesleep/me/alert";
    public const string AvailabilityTopic = "realtimesleep/me/availability";

    private const int NightSeconds = 1800;

    private readonly TempFolder _folder = new();
    private readonly List<ChildProcess> _programs = [];

    public required MosquittoBroker Broker { get; init; }

    public required MosquittoClient Listener { get; init; }

    public required MosquittoDevice Lamp { get; init; }

    public required MosquittoDevice Plug { get; init; }

    public string WavPath => _folder.File("sound.wav");

    public static async Task<Bedroom> StartAsync()
    {
        MosquittoBroker broker = await MosquittoBroker.StartAsync();
        return new Bedroom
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
        string night = _folder.File("night.csv");
        if (!File.Exists(night))
            File.WriteAllLines(night, NightAsCsv());
        string config = _folder.Write("devices.ini", MosquittoDevice.Config);
        return Run(["replay", night, "--json", "--config", config, "--set", "alert.calm_seconds=3600", .. more]);
    }

    public void Dispose()
    {
        foreach (IDisposable part in (IDisposable[])[.. _programs, Lamp, Plug, Listener, Broker, _folder])
            part.Dispose();
    }

    private ChildProcess Run(string[] arguments)
    {
        string program = Path.Combine(AppContext.BaseDirectory, "realtime-sleep.dll");
        _programs.Add(new ChildProcess("dotnet", [program, .. arguments, "--mqtt", Broker.Url, "--data-dir", _folder.Path]));
        return _programs[^1];
    }

    private static IEnumerable<string> NightAsCsv()
    {
        yield return "time,F3,F4";
        foreach (SampleChunk second in new SimulatedWearer(SimulatedWearer.Bedtime).Seconds(NightSeconds))
        {
            for (int sample = 0; sample < second.Timestamps.Length; sample++)
            {
                double[] eeg = second.Values.Slice(sample * SimulatedWearer.ChannelCount, 2).ToArray();
                yield return FormattableString.Invariant($"{second.Timestamps.Span[sample]:F3},{eeg[0]:F2},{eeg[1]:F2}");
            }
        }
    }
}
