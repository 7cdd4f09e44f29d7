using RealtimeSleep.Lab.Studies;
using RealtimeSleep.Lab.Tables;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Markers;
using RealtimeSleep.Recordings;

namespace RealtimeSleep.Lab.Measuring;

/// <summary>The wanted rows of features that were measured before.</summary>
internal static class TableRows
{
    private const double LongestSeconds = 31 * 86_400;

    public static FeatureTable Read(StudyEntry entry, Purpose purpose, Action<string> notify)
    {
        FeatureTable table = FeatureCsv.Read(entry.Path!, notify);
        if (table.Rows.Any(row => row.Subject == "") && table.Rows.Any(row => row.Subject != ""))
        {
            throw new MonitorException(
                $"Some rows of {entry.Path} have no subject. Give each its own, or they cannot be split by person.");
        }

        int rowSeconds = table.Columns.All(MarkerTable.Names.Contains) ? EegWindow.Seconds : SleepStages.EpochSeconds;
        Scoring given = table.Rows.All(row => row.Stage == SleepStage.Unknown) || entry.HypnogramPath is not null
            ? Scoring.Find(entry, durationSeconds: null, start: null, mayBeAnnotated: false, notify)
            : new Scoring([]);
        return table with
        {
            Rows = [.. table.Rows.GroupBy(row => (row.Subject, row.Recording))
                .SelectMany(night => Label([.. night], entry, given, purpose, rowSeconds))],
        };
    }

    private static IEnumerable<FeatureRow> Label(
        FeatureRow[] rows, StudyEntry entry, Scoring given, Purpose purpose, int rowSeconds)
    {
        bool timed = rows.All(row => row.Seconds is >= 0 and <= LongestSeconds), rescored = given.Epochs.Count > 0;
        rows = timed ? rows : [.. rows.Select((row, index) => row with { Seconds = (double)index * rowSeconds })];
        rows = [.. rows.Select(row => row with
        {
            Subject = row.Subject == "" ? entry.Subject : row.Subject,
            Recording = row.Recording == "" ? entry.Name : row.Recording,
            Stage = rescored || row.Stage == SleepStage.Unknown ? given.At(row.Seconds) : row.Stage,
        })];
        Scoring scoring = rescored ? given : ScoringOf(rows);
        double n3Percent = double.IsNaN(entry.N3Percent) ? scoring.N3Percent : entry.N3Percent;
        rows = [.. rows.Select(row => double.IsNaN(row.N3Percent) ? row with { N3Percent = n3Percent } : row)];

        // Rows with neither times nor sleep among them were picked by whoever made the table.
        if (purpose != Purpose.Presleep || (!timed && double.IsNaN(scoring.N3Percent)))
            return rows;
        (double from, double to) = scoring.PresleepPart(rows.Max(row => row.Seconds) + rowSeconds);
        return rows.Where(row => row.Seconds >= from && row.Seconds < to
            && (row.Stage == SleepStage.Wake || scoring.Epochs.Count == 0));
    }

    private static Scoring ScoringOf(FeatureRow[] rows)
    {
        if (rows.All(row => row.Stage == SleepStage.Unknown))
            return new Scoring([]);
        var epochs = new SleepStage[(int)(rows.Max(row => row.Seconds) / SleepStages.EpochSeconds) + 1];
        Array.Fill(epochs, SleepStage.Unknown);
        foreach (FeatureRow row in rows)
            epochs[(int)(row.Seconds / SleepStages.EpochSeconds)] = row.Stage;
        return new Scoring(epochs);
    }
}
