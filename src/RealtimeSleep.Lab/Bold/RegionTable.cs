using System.Globalization;
using System.Text.RegularExpressions;
using RealtimeSleep.Recordings;

namespace RealtimeSleep.Lab.Bold;

/// <summary>
/// Reads a table with a row for each volume and a column for each region. Cells are parted by tabs, semicolons, commas or
/// spaces, as FSL and AFNI write them. Without headings, the regions are numbered from 1.
/// </summary>
internal static partial class RegionTable
{
    private static readonly string[] MissingMarks = ["", "n/a", "#n/a", "na", "nan", "null"];

    public static BoldSeries Read(string path)
    {
        (int Number, string Text)[] lines =
        [
            .. TextFile.ReadAllText(path).ReplaceLineEndings("\n").Split('\n').Select((text, index) => (Number: index + 1, Text: text))
                .Where(line => !BlankOrComment().IsMatch(line.Text)),
        ];
        char separator = Separator([.. lines.Select(line => line.Text)]);
        Row[] rows = [.. lines.Select(line => new Row(line.Number, Split(line.Text, separator)))];
        int first = Array.FindIndex(rows, row => row.Cells.Any(IsNumber) && row.Cells.All(cell => IsNumber(cell) || IsMissing(cell)));
        if (first >= 0 && HoldsLabelNumbers(rows.AsSpan(first)))
            first++;
        if (first < 0 || rows.Length - first < 2)
            throw BoldSeries.Error(path, "it has no rows of numbers alone. Give a row for each volume and a column for each region.");

        // A damaged first row must be reported, not taken for the headings.
        while (first > 1 && rows[first - 1].Cells.Any(IsNumber) && rows[first - 2].Cells.Length == rows[first].Cells.Length)
            first--;

        string[] names = first > 0 && rows[first - 1].Cells.Length == rows[first].Cells.Length
            ? rows[first - 1].Cells
            : [.. rows[first].Cells.Select((_, column) => $"{column + 1}")];
        return ToSeries(path, names, rows[first..]);
    }

    private static BoldSeries ToSeries(string path, string[] names, Row[] rows)
    {
        if (names.Length > BoldSeries.MaxRegions)
            throw BoldSeries.Error(path, $"it has over {BoldSeries.MaxRegions} columns. Give a column for each region, not voxel.");
        if (rows.FirstOrDefault(row => row.Cells.Length != names.Length) is { } ragged)
            throw BoldSeries.Error(path, $"line {ragged.Line} has {ragged.Cells.Length} cells, not {names.Length}. Mend or remove it.");
        int[] columns = [.. Enumerable.Range(0, names.Length).Where(column => !IndexHeading().IsMatch(names[column]))];
        if (columns.Length == 0)
            throw BoldSeries.Error(path, "it has only a time or index column. Add a column for each region.");
        if (columns.CountBy(column => names[column]).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
            throw BoldSeries.Error(path, $"two columns are headed '{repeated}'. Rename one.");
        return new BoldSeries(
            [.. columns.Select(column => names[column])],
            [.. columns.Select(column => rows.Select(row => Value(row, row.Cells[column])).ToArray())]);

        double Value(Row row, string cell) => Parse(cell) ?? (IsMissing(cell)
            ? double.NaN
            : throw BoldSeries.Error(path, $"line {row.Line} has '{cell[..Math.Min(cell.Length, 40)]}' in place of a number. Mend it."));
    }

    private static char Separator(string[] lines)
    {
        string last = lines.Length == 0 ? "" : Quoted().Replace(lines[^1], "0").Trim(' ');
        if (last.IndexOfAny(['\t', ';']) is >= 0 and var at)
            return last[at];

        // "1,5" is one number unless the headings have a comma too, and so is each of "1,5 2,5".
        string? otherLine = lines.LastOrDefault(line => !DecimalCommas().IsMatch(line));
        bool commasAreDecimal = DecimalCommas().IsMatch(last) && otherLine?.Contains(',') != true;
        return last.Contains(',') && !commasAreDecimal ? ',' : last.Contains(' ') ? ' ' : '\t';
    }

    private static string[] Split(string line, char separator)
    {
        List<string> cells = [];
        bool quoted = false;
        for (int start = 0, at = 0; at <= line.Length; at++)
        {
            quoted ^= at < line.Length && line[at] == '"';
            if (at < line.Length && (quoted || line[at] != separator))
                continue;
            string cell = line[start..at].Trim();
            if (cell.Length > 0 || separator != ' ')
                cells.Add(cell is ['"', .. var inner, '"'] ? inner.Replace("\"\"", "\"").Trim() : cell);
            start = at + 1;
        }
        return [.. cells];
    }

    // pandas and nilearn head the columns with an atlas's labels: rising whole numbers, above rows that have fractions.
    private static bool HoldsLabelNumbers(ReadOnlySpan<Row> rows)
    {
        string[] cells = [.. rows[0].Cells.Where(cell => cell != "")];
        return rows.Length > 1 && cells.Length > 1 && cells.All(cell => cell.All(char.IsAsciiDigit))
            && cells.Zip(cells.Skip(1)).All(pair => Parse(pair.First) < Parse(pair.Second))
            && rows[1].Cells.Count(cell => cell.AsSpan().ContainsAny('.', ',')) == cells.Length;
    }

    private static double? Parse(string cell) =>
        double.TryParse(cell.Replace(',', '.').Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value) ? value : null;

    private static bool IsNumber(string cell) => Parse(cell) is not null;

    private static bool IsMissing(string cell) => MissingMarks.Contains(cell, StringComparer.OrdinalIgnoreCase);

    [GeneratedRegex(@"^\s*(#(?!N/A)|sep=.\s*$)|^[,;\s""\u001A]*$", RegexOptions.IgnoreCase)]
    private static partial Regex BlankOrComment();

    [GeneratedRegex(@"^(|t|time|seconds|volume|index|unnamed: \d+)$", RegexOptions.IgnoreCase)]
    private static partial Regex IndexHeading();

    [GeneratedRegex(@"^\s*(?>[-+−]?\d+(,\d+)?([eE][-+]?\d+)?(\s+|$))+$")]
    private static partial Regex DecimalCommas();

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    private sealed record Row(int Line, string[] Cells);
}
