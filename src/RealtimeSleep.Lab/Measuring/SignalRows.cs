using System.Reactive.Linq;
using RealtimeSleep.Lab.Studies;
using RealtimeSleep.Lab.Tables;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Monitoring.LabModels;
using RealtimeSleep.Monitoring.Markers;
using RealtimeSleep.Monitoring.Timing;
using RealtimeSleep.Recordings;

namespace RealtimeSleep.Lab.Measuring;

/// <summary>Measures one signal's segments or epochs.</summary>
internal sealed class SignalRows(StudyEntry entry, SignalSource source, Scoring scoring, Request request, Workers workers)
{
    // Enough to keep all cores busy on one long recording, and few enough to keep memory flat.
    private const int EpochsPerBatch = 32;

    private readonly Scoring _scoring = request.Purpose == Purpose.Presleep ? scoring.AssumingWake() : scoring;

    private readonly (double From, double To) _part =
        request.Purpose == Purpose.Presleep
            ? scoring.PresleepPart(Math.Floor(source.DurationSeconds))
            : (0, double.PositiveInfinity);

    public FeatureTable Measure()
    {
        var layout = new FeatureLayout(request.ColumnsFor(source.EegChannels, source.HasHeart, entry.BoldPath is not null));
        if (layout.Names.Length == 0)
            return new FeatureTable([], []);
        IObservable<Moment> moments =
            source.Read(layout).TakeWhile(moment => moment.Time <= _part.To + layout.DelaySeconds).Do(Report);
        IObservable<FeatureRow> rows = request.Purpose == Purpose.Presleep && layout.ReadsMarkersAlone
            ? Segments(moments, layout)
            : Epochs(moments, layout);
        return new FeatureTable(layout.Names, [.. rows.Where(row => !row.Values.All(double.IsNaN)).ToList().Wait()]);
    }

    private IObservable<FeatureRow> Segments(IObservable<Moment> moments, FeatureLayout layout)
    {
        int[] places = [.. layout.Names.Select(name => MarkerTable.Names.ToList().IndexOf(name))];
        return EpochCutter.MeasureSegments(
            moments.Select(moment => moment with { Asleep = _scoring.At(moment.Time - 1).IsSleep() }))
            .Select(moment => moment.Find<MarkersEvent>())
            .Where(markers => markers is not null && IsWanted(markers.Time - EegWindow.Seconds, markers.Time))
            .Select(markers => (markers!.Time, All: MarkerTable.Row(markers)))
            .Select(segment => Row(segment.Time - EegWindow.Seconds, Array.ConvertAll(places, place => segment.All[place])));
    }

    private IObservable<FeatureRow> Epochs(IObservable<Moment> moments, FeatureLayout layout) => Observable
        .Using(() => new EpochCutter(layout), cutter => moments.WithEnd().SelectMany(cutter.Add))
        .Where(epoch => IsWanted(epoch.EndSeconds - SleepStages.EpochSeconds, epoch.EndSeconds))
        .Buffer(EpochsPerBatch)
        .SelectMany(batch =>
        {
            var rows = new FeatureRow[batch.Count];
            workers.ForEach(batch.Index(), epoch =>
                rows[epoch.Index] = Row(epoch.Item.EndSeconds - SleepStages.EpochSeconds, layout.Measure(epoch.Item)));
            return rows;
        });

    private bool IsWanted(double from, double to) => request.Purpose switch
    {
        Purpose.Presleep => from >= _part.From && to <= _part.To && _scoring.At(from) == SleepStage.Wake,
        Purpose.Stages => _scoring.At(from) != SleepStage.Unknown,
        _ => true,
    };

    private FeatureRow Row(double seconds, double[] values) =>
        new(entry.Subject, entry.Name, seconds, _scoring.At(seconds), entry.N3Percent, values);

    private void Report(Moment moment)
    {
        const int EverySeconds = 3600;
        workers.Stop.ThrowIfCancellationRequested();
        if (moment.Time % EverySeconds == 0)
        {
            workers.Report(
                $"Measuring {entry.Name}: {moment.Time / EverySeconds} h of {source.DurationSeconds / EverySeconds:0.#}");
        }
    }
}
