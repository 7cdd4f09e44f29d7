using System.Reactive.Linq;
using RealtimeSleep.Cli.Configuration;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Sources;
using RealtimeSleep.Monitoring.Timing;
using RealtimeSleep.Recordings;
using RealtimeSleep.Tooling;

namespace RealtimeSleep.Cli.Running;

/// <summary>A recording, opened and checked, that is ready to run through the pipeline.</summary>
internal sealed class RecordingRun : IDisposable
{
    private readonly Invocation _call;
    private readonly IObservable<SourceItem> _source;

    public RecordingRun(Invocation call, Settings settings, string path)
    {
        _call = call;
        Recording = settings.OpenRecording(path);
        try
        {
            var context = RecordedContext.Read(Recording);
            HasOwnContext = context is not null;
            MonitorOptions options = (context?.Under(settings) ?? settings).Pipeline(call.Terminal.Notify);
            Options = options with { Person = options.Person with { PastEvenings = context?.PastEvenings ?? [] } };
            _source = RecordingSource.Read(Recording, Options.Channels, settings.Get(Keys.Stream));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Recording Recording { get; }

    public MonitorOptions Options { get; set; }

    /// <summary>The recording holds what was known of the person that night, so the history must not be added again.</summary>
    public bool HasOwnContext { get; }

    public DateTimeOffset? Start => Recording.StartTime is { Year: > 1 and < 9999 } start ? new DateTimeOffset(start) : null;

    /// <summary>Runs to the end, to <c>--duration</c> or to Ctrl+C, and hands over each moment on one thread at a time.</summary>
    public async Task RunAsync(Action<Moment> onMoment, double speed = double.PositiveInfinity)
    {
        bool hadSignal = false;
        try
        {
            IObservable<Moment> moments = _source.ToMoments(Options.Channels, Options.Notify);
            await (HasOwnContext ? RecordedInputs.Repeat(moments, Recording, Options.Control) : moments)
                .Paced(speed, TimeProvider.System, _call.Stop)
                .Until(_call.DurationSeconds())
                .TakeUntil(_call.Stop)
                .Do(_ => hadSignal = true)
                .Analyse(Options)
                .Do(onMoment)
                .LastOrDefaultAsync();
        }
        finally
        {
            foreach (string notice in Recording.Notices)
                Options.Notify?.Invoke(notice);
        }

        if (!hadSignal && !_call.Stop.IsCancellationRequested)
            Options.Notify?.Invoke("The recording holds less than a second of usable signal.");
    }

    public void Dispose() => Recording.Dispose();
}
