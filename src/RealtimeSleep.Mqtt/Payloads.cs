using System.Text.Json;

namespace RealtimeSleep.Mqtt;

/// <summary>Reads what others publish. Anything at all may arrive, so nothing here throws.</summary>
internal static class Payloads
{
    /// <summary>A top-level field of a JSON object, as text; null if there is none.</summary>
    public static string? Field(string payload, string name)
    {
        if (!payload.AsSpan().TrimStart().StartsWith('{'))
            return null;
        try
        {
            using var json = JsonDocument.Parse(payload);
            return json.RootElement.TryGetProperty(name, out JsonElement value) && value.ValueKind != JsonValueKind.Null
                ? value.ToString()
                : null;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            return null;
        }
    }

    /// <summary>Whether a device's report says on or off; null if it says neither. WLED reports its brightness.</summary>
    public static bool? IsOn(string payload) => State(payload) switch
    {
        "on" or "true" or "playing" => true,
        "off" or "false" or "stopped" => false,
        string other => int.TryParse(other, out int level) ? level > 0 : null,
    };

    public static bool IsOnline(string payload) => State(payload) == Topics.Online;

    private static string State(string payload) => (Field(payload, "state") ?? payload).Trim().ToLowerInvariant();
}
