using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using RealtimeSleep.Monitoring;

namespace RealtimeSleep.Mqtt.Routines;

/// <summary>The keys of one device in the config file. It notes which were asked for, so that it can name the others.</summary>
internal sealed partial class DeviceSection(string name, IReadOnlyDictionary<string, string> keys)
{
    private const int LongestTopic = 512;

    private readonly SortedSet<string> _known = new(StringComparer.Ordinal);

    public string? OptionalText(string key)
    {
        _known.Add(key);
        if (keys.GetValueOrDefault(key)?.Trim() is not { Length: > 0 } value)
            return null;

        // Sent as part of a payload, a comment would make a stop that no device understands.
        return value[^1] != '}' && TrailingComment().IsMatch(value)
            ? throw Bad(key, "the value alone, with the comment on a line of its own")
            : value;
    }

    public string Text(string key, string meaning) => OptionalText(key) ?? throw Missing(key, meaning);

    public string? OptionalTopic(string key)
    {
        if (OptionalText(key) is not { } topic)
            return null;
        if (topic.Length > LongestTopic || topic[0] == '$' || !topic.EnumerateRunes().All(Topics.IsAllowed))
            throw Bad(key, $"a topic of at most {LongestTopic} characters, without +, #, control characters or a leading $");
        return topic;
    }

    public string Topic(string key, string meaning) => OptionalTopic(key) ?? throw Missing(key, meaning);

    public string Choice(string key, params string[] choices)
    {
        string meaning = $"one of {string.Join(", ", choices)}";
        string choice = Text(key, meaning).ToLowerInvariant();
        return choices.Contains(choice) ? choice : throw Bad(key, meaning);
    }

    public double Number(string key, double fallback, double least, double most)
    {
        if (OptionalText(key) is not { } text)
            return fallback;
        return double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && number >= least && number <= most
            ? number
            : throw Bad(key, FormattableString.Invariant($"a number from {least} to {most}"));
    }

    public bool Flag(string key, bool fallback) => OptionalText(key)?.ToLowerInvariant() switch
    {
        null => fallback,
        "true" or "yes" or "on" or "1" => true,
        "false" or "no" or "off" or "0" => false,
        _ => throw Bad(key, "true or false"),
    };

    public void RejectUnknownKeys()
    {
        if (keys.Keys.FirstOrDefault(key => !_known.Contains(key)) is { } unknown)
            throw Error($"has the unknown key {Quote(unknown)}. This kind of device takes {string.Join(", ", _known)}.");
    }

    public MonitorException Bad(string key, string meaning) => Error($"has {key} = {Quote(keys[key])}. Make it {meaning}.");

    private MonitorException Missing(string key, string meaning) => keys.ContainsKey(key)
        ? Bad(key, meaning)
        : Error($"has no {key} among its keys, {Quote(string.Join(", ", keys.Keys))}. Set {key} to {meaning}.");

    private MonitorException Error(string problem) => new($"The section [device.{name}] {problem}");

    private static string Quote(string text) =>
        $"\"{string.Concat(text.EnumerateRunes().Take(120).Select(rune => Rune.IsControl(rune) ? "?" : rune.ToString()))}\"";

    [GeneratedRegex(@"\s[#;]\s")]
    private static partial Regex TrailingComment();
}
