namespace RealtimeSleep.Mqtt.Routines.Profiles;

/// <summary>
/// A light or switch of an ESPHome node. No command sets an off timer: it belongs in the node's own configuration.
/// </summary>
internal sealed class EspHomeProfile : DeviceProfile
{
    private readonly Lamp? _lamp;
    private readonly string _command;

    public EspHomeProfile(DeviceSection section)
    {
        _lamp = Lamp.ReadIfLight(section);
        string node = section.Topic("topic", "the node's topic_prefix");
        string entity =
            $"{node}/{(_lamp is null ? "switch" : "light")}/{section.Topic("id", "the entity's name as its topics spell it")}";
        _command = $"{entity}/command";
        Command off = _lamp is null
            ? new Command(_command, "OFF")
            : Command.Json(_command, new() { ["state"] = "OFF", ["transition"] = _lamp.FadeOut.TotalSeconds });
        Stop = new DeviceStop([off], [$"{entity}/state"], [$"{node}/status"]);
    }

    public override DeviceStop Stop { get; }

    public override bool SetsOffTimer => false;

    public override TimeSpan FadeOut => _lamp?.FadeOut ?? TimeSpan.Zero;

    public override IReadOnlyList<Command> Start(TimeSpan length) =>
    [
        _lamp is null ? new Command(_command, "ON") : Command.Json(_command, new()
        {
            ["state"] = "ON",
            ["brightness"] = _lamp.Level(255),
            ["color_temp"] = _lamp.Mireds,
            ["transition"] = Lamp.FadeInSeconds,
        }),
    ];

    // A brightness without a state leaves an ESPHome light off if it is off.
    public override IEnumerable<Cue> Fade(TimeSpan length) => _lamp?.FadeSeconds(length) is > 0 and int seconds
        ? [new Cue(Lamp.FadeBegins, Command.Json(_command, new() { ["brightness"] = 1, ["transition"] = seconds }))]
        : [];
}
