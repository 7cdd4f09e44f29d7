namespace RealtimeSleep.Mqtt.Routines.Profiles;

/// <summary>
/// A Tasmota light or plug. Its off timer is <c>PulseTime</c>, a stored setting that the stop takes away again.
/// </summary>
internal sealed class TasmotaProfile : DeviceProfile
{
    private const int SlowestSpeed = 40;
    private static readonly TimeSpan LongestFade = TimeSpan.FromSeconds(20);

    private readonly Lamp? _lamp;
    private readonly string _prefix;
    private readonly string _relay;

    public TasmotaProfile(DeviceSection section)
    {
        _lamp = Lamp.ReadIfLight(section);
        string topic = section.Topic("topic", "the Topic in the device's MQTT settings");
        _prefix = $"cmnd/{topic}/";
        _relay = section.OptionalText("relay") is null ? "" : section.Choice("relay", "1", "2", "3", "4", "5", "6", "7", "8");
        Command[] off = [new($"{_prefix}POWER{_relay}", "OFF"), Command.Number($"{_prefix}PulseTime{_relay}", 0)];

        // The only relay of a device reports as POWER, and the first of several as POWER1.
        string[] reports = _relay is "" or "1"
            ? [$"stat/{topic}/POWER", $"stat/{topic}/POWER1"]
            : [$"stat/{topic}/POWER{_relay}"];
        Stop = new DeviceStop(_lamp is null ? off : [Speed(_lamp.FadeOut.TotalSeconds), .. off], reports, [$"tele/{topic}/LWT"]);
    }

    public override DeviceStop Stop { get; }

    public override TimeSpan FadeOut => _lamp?.FadeOut ?? TimeSpan.Zero;

    // Dimmer and CT both switch a light on, so Dimmer is first: CT would bring back the last brightness.
    public override IReadOnlyList<Command> Start(TimeSpan length)
    {
        var on = new Command($"{_prefix}POWER{_relay}", "ON");
        if (_lamp is null)
            return [OffTimer(length), on];
        Command fadeIn = Speed(Lamp.FadeInSeconds), warm = Command.Number($"{_prefix}CT", _lamp.Mireds);
        return [OffTimer(length), Command.Number($"{_prefix}Fade", 1), fadeIn, Dimmer(_lamp.Level(100)), fadeIn, warm, on];
    }

    // Each step sets the timer again, so that even a lamp that missed the start cannot be left on by a step.
    public override IEnumerable<Cue> Fade(TimeSpan length)
    {
        if (_lamp is null)
            yield break;
        int first = _lamp.Level(100), last = first;
        var span = TimeSpan.FromSeconds(_lamp.FadeSeconds(length));
        for (TimeSpan done = LongestFade; done <= span; done += LongestFade)
        {
            int level = (int)Math.Round(first + ((1 - first) * (done / span)));
            TimeSpan at = Lamp.FadeBegins + done;
            if (level != last)
                yield return new Cue(at, OffTimer(length - at), Command.Number($"{_prefix}Speed2", SlowestSpeed), Dimmer(level));
            last = level;
        }
    }

    // Up to 111 it counts tenths of a second; above, seconds plus 100.
    private Command OffTimer(TimeSpan length)
    {
        int seconds = WholeSeconds(length);
        return Command.Number($"{_prefix}PulseTime{_relay}", seconds <= 11 ? seconds * 10 : seconds + 100);
    }

    // Speed2 is not stored. It counts the half seconds of a fade over the full range, of which the lamp uses only a part.
    private Command Speed(double seconds) =>
        Command.Number($"{_prefix}Speed2", Math.Clamp((int)Math.Round(2 * seconds * 100 / _lamp!.Percent), 1, SlowestSpeed));

    private Command Dimmer(int percent) => Command.Number($"{_prefix}Dimmer", percent);
}
