using System.Globalization;
using System.Text.Json;

namespace RealtimeSleep.History.Exporting;

/// <summary>Spellings that both exports share.</summary>
internal static class ExportedText
{
    public static string Name(Enum value) => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    public static string? Time(DateTimeOffset? time) => time?.ToString("yyyy-MM-dd'T'HH:mm:sszzz", CultureInfo.InvariantCulture);
}
