using System.Text.Json.Nodes;

namespace RealtimeSleep.Mqtt.Routines.Profiles;

/// <summary>A WLED strip. Its transitions end at 65 s, so its nightlight does the long fade, and is the off timer too.</summary>
internal sealed class WledProfile : DeviceProfile
{
    private const int NightlightWaits = 0;
    private const int NightlightFades = 1;

    private readonly Lamp _lamp;

    // Never the bare topic, where any payload that contains "on" switches the strip on.
    private readonly string _api;

    public WledProfile(DeviceSection section)
    {
        if (section.OptionalText("kind") is not null)
            section.Choice("kind", "light");
        _lamp = Lamp.Read(section);
        string topic = section.Topic("topic", "the Device Topic in WLED's sync settings, such as wled/bedroom");
        topic = topic.Contains('/') ? topic : $"wled/{topic}";
        _api = $"{topic}/api";
        var off = Command.Json(_api, new()
        {
            ["on"] = false,
            ["tt"] = (int)(_lamp.FadeOut.TotalSeconds * 10),
            ["nl"] = new JsonObject { ["on"] = false },
        });
        Stop = new DeviceStop([off], [$"{topic}/g"], [$"{topic}/status"]);
    }

    public override DeviceStop Stop { get; }

    public override TimeSpan FadeOut => _lamp.FadeOut;

    public override IReadOnlyList<Command> Start(TimeSpan length) =>
    [
        Command.Json(_api, new()
        {
            ["on"] = true,
            ["bri"] = _lamp.Level(255),
            ["tt"] = Lamp.FadeInSeconds * 10,
            ["seg"] = new JsonObject { ["fx"] = 0, ["col"] = new JsonArray(Colour(_lamp.Kelvin)) },
            ["nl"] = new JsonObject
            {
                ["on"] = true,
                ["dur"] = (int)Math.Ceiling(length.TotalMinutes),
                ["mode"] = _lamp.Fades ? NightlightFades : NightlightWaits,
                ["tbri"] = 0,
            },
        }),
    ];

    // Roughly a black body: a straight line in mireds from amber at 2000 K to white at 6500 K.
    private static JsonArray Colour(double kelvin)
    {
        double cool = ((1 / 2000.0) - (1 / kelvin)) / ((1 / 2000.0) - (1 / 6500.0));
        return new JsonArray(255, (int)Math.Round(137 + (118 * cool)), (int)Math.Round(18 + (237 * Math.Pow(cool, 1.3))));
    }
}
