using System.Reactive.Linq;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Conditioning;
using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Monitoring.Markers;
using RealtimeSleep.Monitoring.Risk;
using RealtimeSleep.Monitoring.Sources;
using RealtimeSleep.Monitoring.Timing;
using RealtimeSleep.Recordings;

if (args is not [var path])
{
    Console.Error.WriteLine("Give the path of a recording.");
    return 2;
}

// For a live headset, LslSource.Connect gives the same kind of source.
using var recording = Recording.Open(path);
IObservable<SourceItem> source = RecordingSource.Read(recording);

// The whole pipeline.
await source
    .Monitor(new MonitorOptions { Person = new Person { AgeYears = 42, PastN3Percent = [6, 8] } })
    .OfType<AlertEvent>()
    .ForEachAsync(alert => Console.WriteLine(alert.ToJson()));

// Or only the operators that you need, followed by any of Rx's own.
await source
    .ToMoments()
    .SlideWindows()
    .AssessQuality(new QualityOptions { PeakMicrovolts = 150 })
    .ComputeMarkers()
    .ToEvents()
    .OfType<MarkersEvent>()
    .Buffer(count: 60)
    .ForEachAsync(minute =>
        Console.WriteLine($"Until {minute[^1].Time} s: FuzzEn {minute.Average(markers => markers.FuzzEn.Left):0.00}"));
return 0;
