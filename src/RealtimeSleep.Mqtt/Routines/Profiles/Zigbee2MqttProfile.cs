using System.Text.Json.Nodes;

namespace RealtimeSleep.Mqtt.Routines.Profiles;

/// <summary>A light or plug behind Zigbee2MQTT. Its off timer is <c>on_time</c>, which not every model supports.</summary>
internal sealed class Zigbee2MqttProfile : DeviceProfile
{
    private readonly Lamp? _lamp;
    private readonly string _set;

    public Zigbee2MqttProfile(DeviceSection section)
    {
        _lamp = Lamp.ReadIfLight(section);
        string bridge = section.OptionalTopic("base_topic") ?? "zigbee2mqtt";
        string device = $"{bridge}/{section.Topic("friendly_name", "the device's name in Zigbee2MQTT")}";
        _set = $"{device}/set";
        var off = new JsonObject { ["state"] = "OFF" };
        if (_lamp is not null)
            off["transition"] = _lamp.FadeOut.TotalSeconds;
        Stop = new DeviceStop([Command.Json(_set, off)], [device], [$"{device}/availability", $"{bridge}/bridge/state"]);
    }

    public override DeviceStop Stop { get; }

    public override TimeSpan FadeOut => _lamp?.FadeOut ?? TimeSpan.Zero;

    public override IReadOnlyList<Command> Start(TimeSpan length)
    {
        var timedOn = Command.Json(_set, new() { ["state"] = "ON", ["on_time"] = WholeSeconds(length) });
        if (_lamp is null)
            return [timedOn];

        // A message with a brightness becomes a Zigbee level command, which has no timer, so the timer follows by itself.
        // Sent first, it would light the lamp at its last brightness.
        var glow = Command.Json(_set, new()
        {
            ["state"] = "ON",
            ["brightness"] = _lamp.Level(254),
            ["color_temp"] = _lamp.Mireds,
            ["transition"] = Lamp.FadeInSeconds,
        });
        return [glow, timedOn];
    }

    // Without the explicit null state, a brightness would switch on a lamp that is off.
    public override IEnumerable<Cue> Fade(TimeSpan length) => _lamp?.FadeSeconds(length) is > 0 and int seconds
        ? [new Cue(Lamp.FadeBegins, Command.Json(_set, new() { ["state"] = null, ["brightness"] = 1, ["transition"] = seconds }))]
        : [];
}
