using System.Reactive.Linq;
using RealtimeSleep.Cli.Configuration;
using RealtimeSleep.Dashboard;
using RealtimeSleep.History;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Monitoring.Recorder;
using RealtimeSleep.Monitoring.Sources;
using RealtimeSleep.Monitoring.Sources.Live;
using RealtimeSleep.Monitoring.Timing;
using RealtimeSleep.Mqtt;

namespace RealtimeSleep.Cli.Running;

/// <summary>One person's live monitoring, night after night: their streams, pipeline, devices, page and history.</summary>
/// <param name="settings">This person's settings.</param>
/// <param name="streams">Where their signal comes from.</param>
/// <param name="show">Given each moment, for the terminal.</param>
/// <param name="notify">Told what the user should know.</param>
internal sealed class Bed(Settings settings, LslSourceOptions streams, Action<Moment> show, Action<string> notify)
{
    private readonly MonitorOptions _options = settings.Pipeline(notify);
    private readonly TimeProvider _clock = TimeProvider.System;

    public async Task RunAsync(BrokerAddress? broker, HistoryStore? history, double? durationSeconds, CancellationToken stop)
    {
        IObservable<SourceItem> source = LslSource.Connect(streams with { Channels = _options.Channels }, notify, _clock);
        await using BedsideServer? page = await Endpoints.StartPageAsync(settings, simulated: false, _options.Control, notify);
        await using MqttSink? mqtt = broker is null ? null : Endpoints.StartMqtt(settings, broker, _options.Control, notify);
        void Deliver(Moment moment)
        {
            foreach (MonitorEvent found in moment.Events)
                mqtt?.Publish(found);
            page?.Show(moment);
            show(moment);
        }

        bool isFirst = true;
        for (NightWatch watch = new(); isFirst || watch.IsOver; isFirst = false)
        {
            await using NightLog? log = UnlessDiskFails(
                () => isFirst
                    ? history?.BeginOrResume(settings.Participant(), _clock, notify)
                    : history?.BeginNew(settings.Participant(), _clock, notify),
                notify);
            watch = new NightWatch();
            await RunNightAsync(source.Do(watch.Observe).TakeWhile(_ => !watch.IsOver), log, durationSeconds, moment =>
            {
                Deliver(moment);
                watch.Observe(moment);
            }, stop);
        }
    }

    /// <summary>A full or failing disk costs the night's history, and not its monitoring.</summary>
    public static T? UnlessDiskFails<T>(Func<T?> open, Action<string> notify)
        where T : class
    {
        try
        {
            return open();
        }
        catch (MonitorException error) when (HistoryStore.IsDiskTrouble(error))
        {
            notify($"{error.Message} Monitoring goes on without the history.");
            return null;
        }
    }

    private async Task RunNightAsync(
        IObservable<SourceItem> source, NightLog? log, double? durationSeconds, Action<Moment> deliver, CancellationToken stop)
    {
        MonitorOptions tonight =
            log is null ? _options : _options with { Person = log.Recall(_options.Person), SoFar = log.SoFar };
        if (tonight.SoFar.Seconds > 0)
            notify($"Going on with the night that began {tonight.SoFar.Seconds / 60} min ago.");
        await using NightRecorder? recorder = StartRecorder();
        recorder?.Mark(RecordedContext.Marker(settings, tonight.Person));
        var inputs = new RecordedInputs(tonight.Control, tonight.SoFar.Seconds);
        await source
            .Do(item =>
            {
                if (item is SampleChunk chunk)
                    recorder?.Write(chunk);
            })
            .TakeUntil(stop)
            .ToMoments(tonight.Channels, notify)
            .Until(durationSeconds)
            .Analyse(tonight)
            .Do(moment =>
            {
                deliver(moment);
                log?.Write(moment);
                foreach (string marker in inputs.MarkersOf(moment))
                    recorder?.Mark(marker);
            })
            .LastOrDefaultAsync();

        // The pipeline's own thread gets here, and must be let go before its sinks are closed.
        await Task.Yield();
    }

    private NightRecorder? StartRecorder() => settings.Get(Keys.Record) switch
    {
        null => null,
        Keys.Automatic => new NightRecorder(
            Path.Combine(settings.DataFolder(), "recordings", settings.Participant()) + Path.DirectorySeparatorChar,
            notify,
            _clock),
        var path => new NightRecorder(path, notify, _clock),
    };
}
