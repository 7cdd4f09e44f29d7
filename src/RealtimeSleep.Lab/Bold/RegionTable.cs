using System.Text.RegularExpressions;
using RealtimeSleep.Recordings;

namespace RealtimeSleep.Lab.Bold;

/// <summary>
/// A table with a row for each volume and a column for each region. Without headings, regions are numbered from 1.
/// </summary>
internal static partial class RegionTable
{
    private const int MaxValues = 1 << 25;

    public static BoldSeries Read(string path)
    {
        using var table = TextTable.Open(path);
        if (table.Columns.Count > BoldSeries.MaxRegions)
        {
            throw BoldSeries.Error(
                path, $"it has over {BoldSeries.MaxRegions} columns. Give a column for each region, not voxel.");
        }
        int[] columns =
            [.. Enumerable.Range(0, table.Columns.Count)
                .Where(column => !table.HasHeader || !IndexHeading().IsMatch(table.Columns[column]))];
        List<double[]> rows = [];
        List<long> lines = [];
        while (table.Read())
        {
            if ((rows.Count + 1L) * (columns.Length + 4) > MaxValues)
                throw BoldSeries.Error(path, $"it is past the limit of {MaxValues} values. Check that it is a table of regions.");
            rows.Add(Array.ConvertAll(columns, table.GetNumber));
            lines.Add(table.Line);
        }
        if (table.Columns is [var only] && lines.Count > 1)
            RefuseSkippedLines(path, only, lines);

        string[] names = [.. columns.Select(column => table.HasHeader ? table.Columns[column] : $"{column + 1}")];
        if (!table.HasHeader && StartsWithLabels(rows))
        {
            names = [.. rows[0].Select(label => double.IsNaN(label) ? "" : $"{label}")];
            rows.RemoveAt(0);
        }
        return ToSeries(path, names, rows);
    }

    // In a single column an empty line may be a missing value, and skipping it would shift every later volume in time.
    private static void RefuseSkippedLines(string path, string heading, List<long> lines)
    {
        long spacing = lines.Skip(1).Zip(lines, (line, before) => line - before).Min();
        using TextReader text = TextFile.OpenReader(path);
        long previous = lines[0] - spacing;
        for (long line = 1; line < lines[0] && heading != ""; line++)
            previous = text.ReadLine()!.Contains(heading, StringComparison.Ordinal) ? line : previous;
        foreach (long line in lines)
        {
            if (line - previous > spacing)
            {
                throw BoldSeries.Error(path, $"line {line - 1} holds no number, and may be a missing volume. "
                    + "Write n/a there if it is, or else remove the line.");
            }
            previous = line;
        }
    }

    private static BoldSeries ToSeries(string path, string[] names, List<double[]> rows)
    {
        int[] regions = [.. Enumerable.Range(0, names.Length).Where(column => names[column] != "")];
        if (rows.Count < 2 || regions.Length == 0)
            throw BoldSeries.Error(path, "it holds no BOLD series. Give a row for each volume and a column for each region.");
        if (regions.CountBy(column => names[column]).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
            throw BoldSeries.Error(path, $"two columns are headed '{repeated}'. Rename one.");
        return new BoldSeries(
            [.. regions.Select(column => names[column])],
            [.. regions.Select(column => rows.Select(row => double.IsFinite(row[column]) ? row[column] : double.NaN).ToArray())]);
    }

    // pandas heads the columns with an atlas's labels: rising whole numbers, above rows that have fractions.
    private static bool StartsWithLabels(List<double[]> rows) => rows is [var first, var second, ..]
        && first.SkipWhile(double.IsNaN).ToArray() is { Length: > 1 } labels
        && labels.All(double.IsInteger) && labels.Zip(labels.Skip(1)).All(pair => pair.First >= 0 && pair.First < pair.Second)
        && !second[^labels.Length..].Any(double.IsInteger);

    [GeneratedRegex(@"^(|t|time|seconds|volume|index|unnamed: \d+)$", RegexOptions.IgnoreCase)]
    private static partial Regex IndexHeading();
}
