using RealtimeSleep.History.Nights;
using RealtimeSleep.Monitoring;

namespace RealtimeSleep.Cli.PastNights;

/// <summary>Nights as aligned plain text, one to a line.</summary>
internal static class NightsTable
{
    public static void Write(IReadOnlyList<NightSummary> nights, TextWriter output)
    {
        string[][] rows =
            [["Night", "Participant", "Start", "Sleep", "N3", "Risk", "Alerts", "From", "Used"], .. nights.Select(Row)];
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        foreach (string[] row in rows)
            output.WriteLine(Printable.Of(string.Join("  ", row.Zip(widths, (cell, width) => cell.PadRight(width))).TrimEnd()));
    }

    private static string[] Row(NightSummary night) =>
    [
        $"{night.Id}",
        night.Heading.Participant,
        night.ClockStart is { } start ? $"{start:yyyy-MM-dd HH:mm}" : "unknown",
        Words.Duration(night.Statistics.TotalSleepMinutes),
        night.Statistics.N3Percent is { } deep ? $"{deep:0.0} %" : "-",
        night.Forecast is { } forecast ? $"{100 * forecast.Low:0} %" : "-",
        night.Heading.Origin == NightOrigin.Import ? "-" : $"{night.AlertsRaised}",
        night.Heading.SourceName ?? "monitor",
        night.Exclusion is { } exclusion ? $"no: {exclusion.InWords()}" : "yes",
    ];
}
