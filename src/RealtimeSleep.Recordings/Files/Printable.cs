namespace RealtimeSleep.Recordings.Files;

/// <summary>Makes a file's text fit for a message.</summary>
internal static class Printable
{
    private const int LongestChars = 60;

    /// <summary>In quotes, shortened, and with no character that a terminal would obey.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        string shown = text.Length > LongestChars ? $"{text[..LongestChars]}..." : text.ToString();
        return $"\"{string.Concat(shown.Select(c => char.IsControl(c) ? '?' : c))}\"";
    }
}
