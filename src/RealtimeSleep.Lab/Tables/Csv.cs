using RealtimeSleep.Monitoring;

namespace RealtimeSleep.Lab.Tables;

/// <summary>The fields of a CSV file.</summary>
internal static class Csv
{
    /// <summary>Text, behind an apostrophe if a spreadsheet would take it for a formula or a reader for a comment.</summary>
    public static string Text(string text)
    {
        text = Printable.Of(text).Trim();
        text = NeedsGuard(text) ? "'" + text : text;
        return text.AsSpan().ContainsAny(",;\"") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }

    /// <summary>Empty for a value that is not known.</summary>
    public static string Number(double value) => double.IsFinite(value) ? $"{value:G8}" : "";

    public static string Unguard(string field) => field is ['\'', .. var text] && NeedsGuard(text) ? text : field;

    private static bool NeedsGuard(string text) => text is ['=' or '+' or '-' or '@' or '#' or '%', ..];
}
