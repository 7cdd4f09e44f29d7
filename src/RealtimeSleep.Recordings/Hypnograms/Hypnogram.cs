using RealtimeSleep.Recordings.Files;
using RealtimeSleep.Recordings.Hypnograms;

namespace RealtimeSleep.Recordings;

/// <summary>A night's stages, as scored elsewhere.</summary>
public sealed class Hypnogram
{
    private Hypnogram(SleepStage[] stages, DateTime? startTime, List<string> notices) =>
        (Stages, StartTime, Notices) = (stages, startTime, notices);

    /// <summary>One for each 30 s from the start of the recording; unknown where nothing was scored.</summary>
    public IReadOnlyList<SleepStage> Stages { get; }

    /// <summary>When the first epoch began, if the file says.</summary>
    public DateTime? StartTime { get; }

    /// <summary>What had to be assumed, such as the meaning of numeric codes. Show these to the user.</summary>
    public IReadOnlyList<string> Notices { get; }

    /// <summary>Reads a recording's annotations, a table such as BIDS events, or one label per line.</summary>
    /// <exception cref="RecordingException">The file cannot be read, holds no stages, or is ambiguous.</exception>
    public static Hypnogram Read(string path)
    {
        using var file = new InputFile(path);
        var notices = new List<string>();
        DateTime? startTime = null;
        var periods = Formats.HasSignature(file.ReadHead())
            ? ReadAnnotations(path, notices, out startTime)
            : ReadLines(file, notices) ?? StageTable.Read(file, notices, out startTime);
        if (periods.Count == 0)
            throw file.Error("it holds no sleep stages. Give EDF+ annotations, BIDS events, or one of W N1 N2 N3 R ? per line.");
        return new Hypnogram(ToEpochs(file, periods, ChooseCoding(file, periods, notices)), startTime, notices);
    }

    private static List<ScoredPeriod> ReadAnnotations(string path, List<string> notices, out DateTime? startTime)
    {
        using var recording = Recording.Open(path);
        var periods = new List<ScoredPeriod>();
        foreach (var (onset, duration, text) in recording.ReadAnnotations())
        {
            // Among events, a bare number is a trigger, and a movement or an artefact is an epoch only if it lasts as long.
            if (StageLabel.Parse(text.Trim()) is { Code: null } label
                && (label.Stage != SleepStage.Unknown || duration >= SleepStages.EpochSeconds || text.Contains('?')))
            {
                periods.Add(new ScoredPeriod(onset - recording.StartSeconds, duration, label));
            }
        }
        notices.AddRange(recording.Notices);
        startTime = recording.StartTime;
        return periods;
    }

    /// <summary>Null if most lines are more than a label.</summary>
    private static List<ScoredPeriod>? ReadLines(InputFile file, List<string> notices)
    {
        var lines = TextFile.ReadAllText(file).ReplaceLineEndings("\n").Split('\n')
            .Select((line, index) => (Text: line.Trim().Trim(',', ';', '"', '\'', '\t', ' ', '\u001A'), Number: index + 1))
            .Where(line => line.Text is not ("" or ['#' or '%', ..]));
        if (lines.Take(100).Count(line => StageLabel.Parse(line.Text) is not null) * 2 < lines.Take(100).Count())
            return null;
        var periods = new List<ScoredPeriod>();
        foreach (var (text, number) in lines)
        {
            if (StageLabel.Parse(text) is StageLabel label)
            {
                periods.Add(new ScoredPeriod(periods.Count * (double)SleepStages.EpochSeconds, SleepStages.EpochSeconds, label));
            }
            else if (periods.Count > 0 || text.Length <= 2)
            {
                throw new RecordingException(
                    $"{file.Path}, line {number}: {Printable.Quote(text)} is not a sleep stage. Use W N1 N2 N3 R or ?.");
            }
            else if (TextTable.Key(text) is not ("stage" or "stages" or "sleepstage" or "label" or "hypnogram"))
            {
                notices.Add($"Line {number}, {Printable.Quote(text)}, is taken as a title.");
            }
        }
        return periods;
    }

    /// <summary>The stages that the codes 0, 1, 2 and so on stand for.</summary>
    private static SleepStage[] ChooseCoding(InputFile file, List<ScoredPeriod> periods, List<string> notices)
    {
        HashSet<int> codes = [.. periods.Select(period => period.Label.Code).OfType<int>()];
        HashSet<SleepStage> words = [.. periods.Select(period => period.Label.Stage)];
        if (codes.Count == 0)
            return [];
        // With no 0 and no W, wake may be 1, 4 or 5, and the stages may count up or down.
        bool wakeIsUnclear = !codes.Contains(0) && !words.Contains(SleepStage.Wake) && codes.Overlaps([1, 4, 5]);
        if (wakeIsUnclear || codes.Contains(-3) || codes.Any(code => code > 10 && code != 99))
        {
            throw file.Error(
                $"its stages are the numbers {string.Join(", ", codes.Order())}, which scorers use in different ways. " +
                "Replace them with W, N1, N2, N3 and R.");
        }
        SleepStage[] coding = codes.Contains(5) || words.Contains(SleepStage.Rem)
            ? [SleepStage.Wake, SleepStage.N1, SleepStage.N2, SleepStage.N3, SleepStage.N3, SleepStage.Rem]
            : [SleepStage.Wake, SleepStage.N1, SleepStage.N2, SleepStage.N3, SleepStage.Rem];
        string meanings = string.Join(", ", codes.Order().Select(code => $"{code} = {Decode(code, coding).ToLabel()}"));
        notices.Add($"Numbered stages are read as {meanings}. If the scorer meant otherwise, replace them with W, N1, N2, "
            + "N3 and R.");
        return coding;
    }

    private static SleepStage Decode(int code, SleepStage[] coding) =>
        code >= 0 && code < coding.Length ? coding[code] : SleepStage.Unknown;

    /// <summary>An epoch takes the stage that holds at its middle.</summary>
    private static SleepStage[] ToEpochs(InputFile file, List<ScoredPeriod> periods, SleepStage[] coding)
    {
        static int EpochAt(double seconds) => (int)Math.Max(0, Math.Ceiling((seconds / SleepStages.EpochSeconds) - 0.5));
        var stages = new List<SleepStage>();
        ScoredPeriod[] ordered = [.. periods.OrderBy(period => period.OnsetSeconds)];
        for (int i = 0; i < ordered.Length; i++)
        {
            var (onset, duration, label) = ordered[i];
            double end = duration > 0 ? onset + duration : i + 1 < ordered.Length ? ordered[i + 1].OnsetSeconds
                : onset + SleepStages.EpochSeconds;
            if (!(end <= Limits.HypnogramDays * 86_400.0))
            {
                throw file.Error($"a stage ends at {end} s, past the limit of {Limits.HypnogramDays} days. "
                    + "Give times in seconds from the start.");
            }
            stages.AddRange(Enumerable.Repeat(SleepStage.Unknown, Math.Max(0, EpochAt(end) - stages.Count)));
            for (int epoch = EpochAt(onset); epoch < EpochAt(end); epoch++)
                stages[epoch] = label.Code is int code ? Decode(code, coding) : label.Stage;
        }
        return [.. stages];
    }
}
