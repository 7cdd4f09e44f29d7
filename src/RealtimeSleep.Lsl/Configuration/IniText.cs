namespace RealtimeSleep.Lsl.Configuration;

/// <summary>Reads liblsl's INI format, and forgives what liblsl does not: # comments, letter case and empty values.</summary>
internal static class IniText
{
    /// <summary>Values by <c>section.Key</c>.</summary>
    public static Dictionary<string, string> Parse(string text)
    {
        var values = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        string section = "";
        int number = 0;
        foreach (string raw in text.ReplaceLineEndings("\n").Split('\n'))
        {
            number++;
            string line = WithoutComment(raw).Trim();
            if (line.Length == 0)
                continue;
            if (line[0] == '[' && line[^1] == ']')
            {
                section = line[1..^1].Trim();
                continue;
            }

            if (line.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, var value])
                throw new FormatException($"line {number} is neither a [section] nor Key = value");
            if (value.Length > 0 && !values.TryAdd($"{section}.{key}", value))
                throw new FormatException($"line {number} sets {key} a second time");
        }

        return values;
    }

    private static string WithoutComment(string line)
    {
        for (int i = 0; i < line.Length; i++)
        {
            if (line[i] is ';' or '#' && (i == 0 || char.IsWhiteSpace(line[i - 1])))
                return line[..i];
        }

        return line;
    }
}
