using System.Text.RegularExpressions;
using RealtimeSleep.Recordings.Files;
using RealtimeSleep.Recordings.Text;

namespace RealtimeSleep.Recordings.Hypnograms;

/// <summary>A hypnogram as a table: BIDS events, or any with a column of stages and perhaps of onsets.</summary>
internal static partial class StageTable
{
    public static List<ScoredPeriod> Read(InputFile file, List<string> notices, out DateTime? startTime)
    {
        var layout = new TableLayout(file);
        int stage = ChooseColumn(file, layout, notices);
        using var table = new TextTable(file, layout);
        int onset = Find(table, OnsetName()), duration = Find(table, DurationName());
        int subject = table.IndexOf("subject", "participant", "participant_id"), run = table.IndexOf("session", "run");
        var periods = new List<ScoredPeriod>();
        var clock = new Onsets(table, onset);
        string? firstSubject = null, lastRun = null;
        double runStart = 0;
        int runs = 0, otherEvents = 0;
        while (table.Read())
        {
            if (subject >= 0 && (firstSubject ??= table.GetText(subject)) != table.GetText(subject))
                throw table.Error(subject, "is a second person. Keep one person's night in a file.");
            if (Label(table, stage,
                amongEvents: onset >= 0 && !StageName().IsMatch(table.Columns[stage])) is not StageLabel label)
            {
                otherEvents++;
                continue;
            }
            double end = periods is [.., var last]
                ? last.OnsetSeconds + Math.Max(last.DurationSeconds, SleepStages.EpochSeconds)
                : 0;
            double? seconds = clock.Read();
            if (run >= 0 && lastRun != (lastRun = table.GetText(run)) && ++runs > 1 && runStart + seconds < end)
                runStart = end;
            double length = duration < 0 ? 0 : table.GetNumber(duration);
            periods.Add(new ScoredPeriod(
                runStart + seconds ?? end, length > 0 ? length : onset < 0 ? SleepStages.EpochSeconds : 0, label));
        }
        if (runs > 1)
            notices.Add($"The file holds {runs} runs, which are joined end to end. To use one alone, save its rows as a file.");
        if (otherEvents > 0)
            notices.Add($"{otherEvents} rows are events other than sleep stages, and are left out.");
        if (periods.Count > 2
            && periods.Zip(periods.Skip(1)).All(pair => pair.Second.OnsetSeconds - pair.First.OnsetSeconds is > 0 and <= 1))
        {
            throw file.Error(
                "its onsets are at most 1 apart, so they are not seconds. Give seconds, or name that column \"epoch\".");
        }
        startTime = clock.StartTime;
        return periods;
    }

    private static StageLabel? Label(TextTable table, int column, bool amongEvents)
    {
        var label = StageLabel.Parse(table.GetText(column));
        if (amongEvents)
            return label is { Stage: SleepStage.Unknown, Code: null } && !table[column].Contains('?') ? null : label;
        return table[column].IsEmpty
            ? new StageLabel(SleepStage.Unknown)
            : label ?? throw table.Error(column, "is not a sleep stage. Use W N1 N2 N3 R or ?.");
    }

    private static int ChooseColumn(InputFile file, TableLayout layout, List<string> notices)
    {
        using var table = new TextTable(file, layout);
        int[] words = new int[table.Columns.Count], codes = new int[table.Columns.Count];
        for (int row = 0; row < 1000 && table.Read(); row++)
        {
            for (int i = 0; i < Math.Min(words.Length, table.FieldCount); i++)
            {
                var label = StageLabel.Parse(table.GetText(i));
                words[i] += label is { Stage: not SleepStage.Unknown } ? 1 : 0;
                codes[i] += label is { Code: not null } ? 1 : 0;
            }
        }
        int[] Where(Func<int, bool> test) => [.. Enumerable.Range(0, words.Length).Where(test)];
        int[][] ranks =
        [
            Where(i => StageName().IsMatch(table.Columns[i]) && words[i] + codes[i] > 0),
            Where(i => words[i] > 0 && TextTable.Key(table.Columns[i]) is not ("subject" or "session" or "run")),
            Where(i => TextTable.Key(table.Columns[i]) is "label" or "value" or "score" && codes[i] > 0),
        ];
        int[] columns = ranks.FirstOrDefault(rank => rank.Length > 0) ?? throw file.Error(
            "it has no column of sleep stages. Name one \"stage\", or give one of W N1 N2 N3 R ? per line.");
        if (columns is [int only])
            return only;
        string names = string.Join(", ", columns.Take(10).Select(i => Printable.Quote(table.Columns[i])));
        if (columns.Where(i => PreferredName().IsMatch(table.Columns[i])).ToArray() is not [int chosen])
            throw file.Error($"the columns {names} all hold stages. Name the one to use \"stage\", or remove the others.");
        notices.Add(
            $"Of the columns {names}, {Printable.Quote(table.Columns[chosen])} is read. To use another, remove that one.");
        return chosen;
    }

    private static int Find(TextTable table, Regex name) =>
        table.Columns.ToList().FindIndex(column => name.IsMatch(TextTable.Key(column)));

    [GeneratedRegex("stage|hypno", RegexOptions.IgnoreCase)]
    private static partial Regex StageName();

    [GeneratedRegex("^stage$|hum|expert|manual|consensus", RegexOptions.IgnoreCase)]
    private static partial Regex PreferredName();

    [GeneratedRegex(@"^(epoch)?(onset|start|starttime|time|timestamp|datetime|seconds)[(\[]?(s|secs?|seconds)?[)\]]?$")]
    private static partial Regex OnsetName();

    [GeneratedRegex(@"^duration[(\[]?(s|secs?|seconds)?[)\]]?$")]
    private static partial Regex DurationName();

    /// <summary>A column of seconds, or of clock times that count from the first.</summary>
    private sealed class Onsets(TextTable table, int column)
    {
        private ClockTime? _previous;
        private double _seconds;

        public DateTime? StartTime { get; private set; }

        public double? Read()
        {
            if (column < 0)
                return null;
            if (!ClockTime.TryParse(table[column], out var time))
            {
                return table.GetNumber(column) is var seconds && double.IsFinite(seconds)
                    ? seconds
                    : throw table.Error(column, "is not a time. Give seconds from the start.");
            }
            StartTime = _previous is null ? time.WithDate(table.GetText(column)) : StartTime;
            _seconds += time.Since(_previous ?? time);
            _previous = time;
            return _seconds;
        }
    }
}
