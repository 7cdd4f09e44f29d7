using System.Globalization;
using RealtimeSleep.Recordings.Files;

namespace RealtimeSleep.Recordings.BrainVision;

/// <summary>A BrainVision header or marker file: <c>key=value</c> lines in sections, and then a free comment.</summary>
internal sealed class BrainVisionIni
{
    private readonly Dictionary<string, string> _values = new(StringComparer.OrdinalIgnoreCase);

    public BrainVisionIni(InputFile file)
    {
        string section = "";
        foreach (var text in TextFile.ReadAllText(file).AsSpan().EnumerateLines())
        {
            var line = text.Trim();
            if (line is ['[', .. var name, ']'])
                section = name.ToString();
            else if (line is not [';', ..] && line.IndexOf('=') is > 0 and var equals && section.Length < 40)
                _values.TryAdd($"{section}/{line[..equals].Trim()}", line[(equals + 1)..].Trim().ToString());
        }
    }

    /// <summary>Empty if absent.</summary>
    public string this[string section, string key] => _values.GetValueOrDefault($"{section}/{key}", "");

    public static bool Begins(string head) => head.TrimStart().Split('\n')[0].Replace(" ", "") is var first
        && first.StartsWith("BrainVision", StringComparison.OrdinalIgnoreCase)
        && first.Contains("File", StringComparison.OrdinalIgnoreCase);

    /// <summary>The six fields that a channel or marker can have. A comma inside one is written <c>\1</c>.</summary>
    public static string[] Fields(string entry) =>
        [.. entry.Split(',', 7).Select(field => field.Replace(@"\1", ",").Trim()).Concat(Enumerable.Repeat("", 6)).Take(6)];

    /// <summary>NaN for anything but a finite number.</summary>
    public static double Number(string text) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? value
            : double.NaN;

    /// <summary>A section's entries whose keys are a prefix and a number, in order.</summary>
    public IEnumerable<string[]> Entries(string section, string prefix) => _values
        .Where(pair => pair.Key.StartsWith($"{section}/{prefix}", StringComparison.OrdinalIgnoreCase))
        .OrderBy(pair => Number(pair.Key[(section.Length + 1 + prefix.Length)..]))
        .Select(pair => Fields(pair.Value));
}
