using System.Globalization;
using System.Text;
using RealtimeSleep.Recordings;
using RealtimeSleep.Signals.Staging;

namespace RealtimeSleep.Monitoring.Staging;

/// <summary>Reads a text table with one epoch on each line. Only the staging table's columns count, in any order.</summary>
internal static class EpochsTable
{
    private const int HeaderSearchChars = 16_384;
    private const int FirstShare = 12, LastShare = 16;

    // In natural log: far above any amplifier's range, and well inside a float's.
    private const double LargestValue = 60;

    /// <summary>Whether the file's first lines name the staging table's columns.</summary>
    public static bool Matches(string path)
    {
        using TextReader reader = TextFile.OpenReader(path);
        var head = new char[HeaderSearchChars];
        return new string(head, 0, reader.ReadBlock(head)).Split('\r', '\n').Any(IsHeader);
    }

    /// <summary>One epoch for each line that is not blank. A line with a missing value, or that is no EEG, is unusable.</summary>
    public static List<StagingEpoch> Read(string path)
    {
        string[] lines = TextFile.ReadAllText(path).ReplaceLineEndings("\n").Split('\n');
        int header = Array.FindIndex(lines, IsHeader);
        if (header < 0)
            throw MissingColumns(path, StagingTable.Columns);
        char separator = ",;\t".MaxBy(candidate => lines[header].Count(candidate.Equals));
        List<string> names = Split(lines[header].ToLowerInvariant(), separator);
        int[] columns = FindColumns(path, names);

        List<StagingEpoch> epochs = [];
        for (int line = header + 1; line < lines.Length; line++)
        {
            List<string> fields = Split(lines[line], separator);
            if (fields.TrueForAll(string.IsNullOrEmpty))
                continue;
            if (fields.Count <= columns.Max() || fields.Skip(names.Count).Any(field => field.Length > 0))
                throw Problem(path, $"line {line + 1} has {fields.Count} fields, but the header has {names.Count}. Mend that line.");
            double[] row = [.. columns.Select(column => Parse(fields[column]) ?? throw NoNumber(path, line, names[column]))];
            epochs.Add(IsPossible(row) && EpochQuality.IsEeg(row) ? new StagingEpoch([row], []) : StagingEpoch.Unusable);
        }

        return epochs;
    }

    // Several names, so that a title which mentions one is not taken for the header.
    private static bool IsHeader(string line) =>
        StagingTable.Columns.Count(name => line.Contains(name, StringComparison.OrdinalIgnoreCase)) > 2;

    private static int[] FindColumns(string path, List<string> names)
    {
        if (StagingTable.Columns.Except(names).ToList() is { Count: > 0 } missing)
            throw MissingColumns(path, missing);
        if (StagingTable.Columns.FirstOrDefault(name => names.IndexOf(name) != names.LastIndexOf(name)) is { } repeated)
            throw Problem(path, $"it has two columns named {repeated}. Keep one.");
        return [.. StagingTable.Columns.Select(name => names.IndexOf(name))];
    }

    private static List<string> Split(string line, char separator)
    {
        List<string> fields = [];
        var field = new StringBuilder();
        bool quoted = false;
        foreach (char letter in line)
        {
            if (letter == '"')
            {
                quoted = !quoted;
            }
            else if (letter == separator && !quoted)
            {
                fields.Add(field.ToString().Trim());
                field.Clear();
            }
            else
            {
                field.Append(letter);
            }
        }

        fields.Add(field.ToString().Trim());
        return fields;
    }

    // No value reaches 1000, so a comma is always a decimal mark.
    private static double? Parse(string field) =>
        double.TryParse(field.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value
        : field.ToUpperInvariant() is "" or "NA" or "N/A" or "#N/A" or "NULL" or "INF" or "-INF" ? double.NaN
        : null;

    private static bool IsPossible(double[] row) =>
        Array.TrueForAll(row, value => value is >= -1e-6 and <= LargestValue) && row[FirstShare..(LastShare + 1)].All(IsShare);

    private static bool IsShare(double value) => value is >= 0 and <= 1;

    private static MonitorException NoNumber(string path, int line, string column) =>
        Problem(path, $"{column} in line {line + 1} is not a number. Mend it, or leave it empty.");

    private static MonitorException MissingColumns(string path, IEnumerable<string> missing) =>
        Problem(path, $"it has no column {string.Join(", ", missing)}. Add what is missing, or stage the recording itself.");

    private static MonitorException Problem(string path, string cause) => new($"Cannot read the epochs table '{path}': {cause}");
}
