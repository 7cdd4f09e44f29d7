namespace RealtimeSleep.Mqtt.Routines.Profiles;

/// <summary>How a lamp should look, whatever its make.</summary>
/// <param name="Percent">The brightness at the start.</param>
/// <param name="Kelvin">The colour temperature.</param>
/// <param name="Fades">Whether it dims to its lowest level over the routine.</param>
/// <param name="FadeOut">How long it takes to go dark when stopped.</param>
internal sealed record Lamp(double Percent, double Kelvin, bool Fades, TimeSpan FadeOut)
{
    public const int FadeInSeconds = 3;

    /// <summary>The long fade begins once the lamp is fully on.</summary>
    public static readonly TimeSpan FadeBegins = TimeSpan.FromSeconds(FadeInSeconds + 1);

    /// <summary>Within the range that lamps accept.</summary>
    public int Mireds => Math.Clamp((int)Math.Round(1e6 / Kelvin), 153, 500);

    /// <summary>The lamp's keys if the section's <c>kind</c> is a light, or null for a plug.</summary>
    public static Lamp? ReadIfLight(DeviceSection section) =>
        section.Choice("kind", "light", "plug") == "light" ? Read(section) : null;

    public static Lamp Read(DeviceSection section) => new(
        section.Number("brightness", 20, 1, 100),
        section.Number("kelvin", 2200, 2000, 6500),
        section.Flag("fade", true),
        ReadFadeOut(section));

    // 20 s is the slowest fade that every make can do in one step.
    public static TimeSpan ReadFadeOut(DeviceSection section) =>
        TimeSpan.FromSeconds(section.Number("fade_out_seconds", 10, 0, 20));

    /// <summary>The starting brightness on a scale up to <paramref name="full"/>; never 0, which means off.</summary>
    public int Level(int full) => Math.Max(1, (int)Math.Round(Percent / 100 * full));

    /// <summary>How many seconds the long fade takes in a routine of that length; 0 for none.</summary>
    public int FadeSeconds(TimeSpan length) => Fades ? Math.Max(0, (int)(length - FadeBegins - FadeOut).TotalSeconds) : 0;
}
