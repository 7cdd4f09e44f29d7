using RealtimeSleep.Lab.Bold;
using RealtimeSleep.Lab.Studies;
using RealtimeSleep.Lab.Tables;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Recordings;

namespace RealtimeSleep.Lab.Measuring;

/// <summary>The features of one entry of a study, whatever kind of file it names.</summary>
internal sealed class EntryReader(Request request, Workers workers, Action<string> notify)
{
    private const double UnremarkableSeconds = 300;

    public FeatureTable Read(StudyEntry entry)
    {
        FeatureTable all = entry.Path is null ? WithBold(entry, signal: null, scoring: null) : FileKinds.Of(entry.Path) switch
        {
            FileKind.Index => throw new MonitorException("It is an index. Give it as the input, on its own."),
            FileKind.Features => WithBold(entry, TableRows.Read(entry, request.Purpose, notify), scoring: null),
            FileKind.Beats => ReadSignal(entry, SignalSource.OfBeats(entry.Path), recording: null),
            FileKind.Image => Read(entry with { Path = null, BoldPath = entry.Path }),
            _ when entry is { BoldPath: null, TrSeconds: not null } => Read(entry with { Path = null, BoldPath = entry.Path }),
            _ => ReadRecording(entry),
        };
        FeatureTable wanted = all.WithColumns([.. all.Columns.Where(request.Wants)]);
        if (wanted.Columns.Length == 0)
            throw new MonitorException("It gives none of the features that were asked for. Check --set, --use and --columns.");
        wanted = wanted.Where(row => !row.Values.All(double.IsNaN));
        return wanted.Rows.Count > 0 ? wanted : throw new MonitorException(request.Purpose == Purpose.Presleep
            ? "It has no clean wake in the 5 min before sleep onset. Check its channels and units with 'realtime-sleep inspect'."
            : "It has no usable epoch of 30 s. Check its length, channels and units with 'realtime-sleep inspect'.");
    }

    private FeatureTable ReadRecording(StudyEntry entry)
    {
        Recording recording;
        try
        {
            recording = Recording.Open(entry.Path!, new RecordingOptions { RateHz = request.RateHz });
        }
        catch (RecordingException) when (request.Sets is [FeatureSet.Complexity] && entry.BoldPath is null
            && HoldsRegions(entry.Path!))
        {
            notify("It gives no sampling rate, so its columns are taken for BOLD regions. If they are EEG, give --rate.");
            return WithBold(entry with { BoldPath = entry.Path }, signal: null, scoring: null);
        }

        using (recording)
        {
            FeatureTable table = ReadSignal(entry, SignalSource.Of(recording, request, notify), recording);
            foreach (string notice in recording.Notices)
                notify(notice);
            return table;
        }
    }

    private FeatureTable ReadSignal(StudyEntry entry, SignalSource source, Recording? recording)
    {
        bool mayBeAnnotated = recording is not null && (request.Purpose != Purpose.Presleep || double.IsNaN(entry.N3Percent));
        var scoring = Scoring.Find(entry, source.DurationSeconds, recording?.StartTime, mayBeAnnotated, notify);
        RequireStages(scoring);
        double scoredSeconds =
            (scoring.Epochs.ToList().FindLastIndex(stage => stage != SleepStage.Unknown) + 1.0) * SleepStages.EpochSeconds;
        if (scoredSeconds > source.DurationSeconds + UnremarkableSeconds)
        {
            notify($"It lasts {source.DurationSeconds:0} s and its hypnogram {scoredSeconds:0} s. They are taken to start "
                + "together.");
        }

        entry = double.IsNaN(entry.N3Percent) ? entry with { N3Percent = scoring.N3Percent } : entry;
        return WithBold(entry, new SignalRows(entry, source, scoring, request, workers).Measure(), scoring);
    }

    private FeatureTable WithBold(StudyEntry entry, FeatureTable? signal, Scoring? scoring)
    {
        if (entry.BoldPath is null
            || (signal is not null && request.Sets.Count > 0 && !request.Sets.Contains(FeatureSet.Complexity)))
        {
            return signal!;
        }

        var bold = BoldSeries.Read(entry.BoldPath, BoldSeries.IsNifti(entry.BoldPath) ? entry.MaskPath : null);
        NameUnusableRegions(bold);
        scoring ??= Scoring.Find(
            entry, bold.Volumes * (entry.TrSeconds ?? bold.TrSeconds), start: null, mayBeAnnotated: false, notify);
        RequireStages(scoring);
        entry = double.IsNaN(entry.N3Percent) ? entry with { N3Percent = scoring.N3Percent } : entry;
        int? window = request.WindowVolumes
            ?? (request.Purpose == Purpose.Stages && scoring.Epochs.Count > 0 ? BoldRows.UsualWindowVolumes : null);
        return new BoldRows(entry, bold, scoring, window).Measure(signal);
    }

    private void NameUnusableRegions(BoldSeries bold)
    {
        string[] unusable = [.. bold.Regions.Where((_, region) =>
            !bold.Values[region].All(double.IsFinite) || bold.Values[region].Distinct().Count() == 1)];
        if (unusable.Length > 0)
            notify($"These regions are flat or miss a value, and give no features there: {string.Join(", ", unusable)}.");
    }

    private void RequireStages(Scoring scoring)
    {
        if (request.Purpose == Purpose.Stages && scoring is { Epochs.Count: 0, Otherwise: SleepStage.Unknown })
        {
            throw new MonitorException(
                "It has no hypnogram. Put NAME.stages.txt beside it, or give the index a hypnogram or stage column.");
        }
    }

    private static bool HoldsRegions(string path)
    {
        // A whole night in a scanner has fewer, and a minute of EEG about as many.
        const int MostVolumes = 20_000;
        try
        {
            return BoldSeries.Read(path).Volumes <= MostVolumes;
        }
        catch (Exception error) when (Study.IsAboutAFile(error))
        {
            return false;
        }
    }
}
