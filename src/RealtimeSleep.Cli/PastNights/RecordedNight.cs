using System.Reactive.Linq;
using RealtimeSleep.Cli.Configuration;
using RealtimeSleep.History;
using RealtimeSleep.History.Logging;
using RealtimeSleep.History.Nights;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Risk;
using RealtimeSleep.Monitoring.Sources;
using RealtimeSleep.Monitoring.Timing;
using RealtimeSleep.Recordings;
using RealtimeSleep.Tooling;

namespace RealtimeSleep.Cli.PastNights;

/// <summary>Runs a recording through the pipeline for its report. It reads the history, and stores nothing.</summary>
internal static class RecordedNight
{
    public static async Task<(Night Night, IReadOnlyList<NightSummary> History)> RunAsync(string path, Settings settings, Invocation call)
    {
        using Recording recording = settings.OpenRecording(path);
        using HistoryStore? store = settings.Get(Keys.History) == false ? null : HistoryStore.OpenExisting(settings.DataFolder());
        RiskModel? riskModel = settings.Get(Keys.RiskModel) is { } model ? RiskModel.Load(model) : null;
        NightHeading heading = NightHeadings.OfRecording(settings.Participant(), path, recording.StartTime, TimeProvider.System);
        var options = new MonitorOptions
        {
            Quality = settings.Quality(),
            Alerts = settings.Alerts(),
            Person = store?.Recall(heading, settings.Person()) ?? settings.Person(),
            RiskModel = riskModel,
        };
        var night = new UnsavedNight(heading);
        double lastSecond = call.DurationSeconds() ?? double.MaxValue;
        await RecordingSource.Read(recording, settings.Channels(), settings.Get(Keys.Stream))
            .ToMoments(settings.Channels(), call.Terminal.Notify)
            .TakeWhile(moment => moment.Time <= lastSecond && !call.Stop.IsCancellationRequested)
            .Analyse(options)
            .Do(night.Write);
        call.Stop.ThrowIfCancellationRequested();
        foreach (string notice in recording.Notices)
            call.Terminal.Notify(notice);
        return (
            night.Finish() ?? throw new MonitorException($"{path} holds no EEG to report on. 'inspect' shows what it holds."),
            store?.List(heading.Participant) ?? []);
    }
}
