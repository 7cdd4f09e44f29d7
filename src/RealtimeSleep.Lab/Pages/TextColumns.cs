using RealtimeSleep.Monitoring;

namespace RealtimeSleep.Lab.Pages;

/// <summary>Tables for a terminal.</summary>
internal static class TextColumns
{
    public static string Align(IReadOnlyList<string[]> rows)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        return string.Concat(rows.Select(row =>
            string.Join("  ", row.Select((cell, column) => Printable.Of(cell).PadRight(widths[column])))
                .TrimEnd() + Environment.NewLine));
    }
}
