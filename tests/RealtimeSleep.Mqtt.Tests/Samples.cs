using RealtimeSleep.Monitoring.Events;

namespace RealtimeSleep.Mqtt.Tests;

internal static class Samples
{
    public const string AlertTopic = "realtimesleep/ann/alert";
    public const string AvailabilityTopic = "realtimesleep/ann/availability";

    public const string Plug = "profile=tasmota | kind=plug | topic=plug | minutes=10";
    public const string Lamp = "profile=zigbee2mqtt | kind=light | friendly_name=lamp";
    public const string TasmotaLamp = "profile=tasmota | kind=light | topic=bulb | brightness=40";
    public const string Speaker = "profile=custom | topic=s/cmd | start=play | stop=stop | volume_topic=s/vol | volume=30";

    public static DeviceRoutine Routine(string keys) => DeviceRoutine.Parse(
        "bedside", keys.Split(" | ").Select(pair => pair.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1]));

    public static AlertEvent Raise(string id = "a", double maxSeconds = 1200) =>
        new(60, AlertState.Raised, AlertReason.Arousal, id) { MaxSeconds = maxSeconds };

    public static AlertEvent Clear(string id = "a", AlertReason reason = AlertReason.Asleep) =>
        new(90, AlertState.Cleared, reason, id);
}
