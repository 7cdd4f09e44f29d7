using System.Globalization;
using System.Text.Json.Nodes;

namespace RealtimeSleep.Mqtt.Routines.Profiles;

/// <summary>One message for a device.</summary>
internal sealed record Command(string Topic, string Payload)
{
    public static Command Json(string topic, JsonObject payload) => new(topic, payload.ToJsonString());

    public static Command Number(string topic, int payload) => new(topic, payload.ToString(CultureInfo.InvariantCulture));
}

/// <summary>Commands to send at a set time after something began.</summary>
internal sealed record Cue(TimeSpan At, params IReadOnlyList<Command> Commands);

/// <summary>All that is needed to stop a device and know that it stopped, even after it has left the config file.</summary>
/// <param name="Commands">They only ever switch off, so it is safe to send them again at any time.</param>
/// <param name="StateTopics">Where the device reports on and off.</param>
/// <param name="AvailabilityTopics">Where it, or its bridge, says that it is back.</param>
/// <param name="Retain">Whether the broker keeps the commands for the device's return.</param>
internal sealed record DeviceStop(
    IReadOnlyList<Command> Commands,
    IReadOnlyList<string> StateTopics,
    IReadOnlyList<string> AvailabilityTopics,
    bool Retain = false);

/// <summary>How one make of device is started, faded and stopped.</summary>
internal abstract class DeviceProfile
{
    public abstract DeviceStop Stop { get; }

    /// <summary>Whether <see cref="Start"/> tells the device when to switch itself off.</summary>
    public virtual bool SetsOffTimer => true;

    /// <summary>How long the device takes to fade out.</summary>
    public abstract TimeSpan FadeOut { get; }

    /// <summary>Switches the device on, with its own off timer set to <paramref name="length"/>.</summary>
    public abstract IReadOnlyList<Command> Start(TimeSpan length);

    /// <summary>The steps of a fade that spans <paramref name="length"/>, in order.</summary>
    public virtual IEnumerable<Cue> Fade(TimeSpan length) => [];

    /// <summary>The steps that come before <see cref="Stop"/>, for a device that cannot fade out by itself.</summary>
    public virtual IEnumerable<Cue> WindDown(TimeSpan length) => [];

    protected static int WholeSeconds(TimeSpan length) => Math.Max(1, (int)Math.Ceiling(length.TotalSeconds));
}
