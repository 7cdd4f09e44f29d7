using System.Globalization;
using System.Reactive.Linq;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Alerts;
using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Recordings;

namespace RealtimeSleep.Cli.Running;

/// <summary>
/// What reached a live pipeline other than through its samples: silence that the clock noticed, the person's pause and stop,
/// and the end. Each is a marker such as <c>realtimesleep.input stop 412</c>, with the seconds since the recording began.
/// </summary>
internal sealed class RecordedInputs(AlertControl control, int firstSecond)
{
    private const string Prefix = "realtimesleep.input";

    private bool _paused;

    /// <summary>The markers to write for a moment that has passed the whole pipeline.</summary>
    public IEnumerable<string> MarkersOf(Moment moment)
    {
        string Marker(string input) => $"{Prefix} {input} {moment.Time - firstSecond}";
        if (moment.Kind != MomentKind.Second)
            yield return Marker(moment.Kind == MomentKind.End ? "end" : "lost");
        if (control.Paused != _paused)
            yield return Marker((_paused = !_paused) ? "pause" : "resume");
        if (moment.Find<AlertEvent>() is { } alert)
        {
            if (alert.Reason == AlertReason.Stopped)
                yield return Marker("stop");
            yield return alert.ToJson();
        }
    }

    /// <summary>Makes a recording's inputs happen again, each at its second.</summary>
    public static IObservable<Moment> Repeat(IObservable<Moment> moments, Recording recording, AlertControl control)
    {
        ILookup<int, string> inputs = recording.ReadAnnotations().Select(annotation => annotation.Text.Split(' '))
            .Where(words => words is [Prefix, _, var second] && int.TryParse(second, CultureInfo.InvariantCulture, out _))
            .ToLookup(words => int.Parse(words[2], CultureInfo.InvariantCulture), words => words[1]);
        return moments
            .TakeWhile(moment => moment.Kind != MomentKind.Second || !inputs[moment.Time - 1].Contains("end"))
            .SelectMany(Apply);

        IEnumerable<Moment> Apply(Moment moment)
        {
            List<string> due = moment.Kind == MomentKind.Second ? [.. inputs[moment.Time]] : [];
            if (due.FindLast(input => input is "pause" or "resume") is { } change)
                control.Paused = change == "pause";
            if (due.Contains("stop"))
                control.Stop();
            return due.Contains("lost") ? [moment, new Moment(moment.Time, MomentKind.SignalLost)] : [moment];
        }
    }
}
