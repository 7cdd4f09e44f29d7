using System.Reactive.Linq;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Conditioning;
using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Monitoring.Heart;
using RealtimeSleep.Monitoring.Markers;
using RealtimeSleep.Monitoring.Risk;
using RealtimeSleep.Monitoring.Sources;
using RealtimeSleep.Monitoring.Timing;
using RealtimeSleep.Recordings;

namespace RealtimeSleep.Lab.ShippedModels;

/// <summary>One recording of rest or mental arithmetic, as the live operators see it.</summary>
/// <param name="Subject">The person.</param>
/// <param name="IsTask">Arithmetic, not rest.</param>
/// <param name="ArousalInputs">What the arousal model would have been given at each score.</param>
/// <param name="Segments">Each clean segment's markers, in the order of <see cref="MarkerTable.Names"/>.</param>
internal sealed record WakingRecording(
    string Subject, bool IsTask, IReadOnlyList<Dictionary<string, double>> ArousalInputs, IReadOnlyList<double[]> Segments)
{
    /// <summary>Reads every <c>SUBJECT-rest.edf</c> and <c>SUBJECT-task.edf</c> of a folder.</summary>
    public static List<WakingRecording> ReadFolder(string folder)
    {
        string[] files = Directory.Exists(folder)
            ? [.. Directory.GetFiles(folder, "*-rest.edf"), .. Directory.GetFiles(folder, "*-task.edf")]
            : [];
        return files.Length > 0
            ? [.. files.Order(StringComparer.Ordinal).AsParallel().AsOrdered().Select(Read)
                .Where(recording => recording.ArousalInputs.Count > 0)]
            : throw new MonitorException(
                $"'{folder}' holds no SUBJECT-rest.edf or SUBJECT-task.edf. Name the folder that holds eegmat.");
    }

    private static WakingRecording Read(string path)
    {
        using var recording = Recording.Open(path);
        var features = new EveningFeatures();
        List<Dictionary<string, double>> inputs = [];
        List<double[]> segments = [];
        IObservable<Moment> moments =
            RecordingSource.Read(recording).ToMoments().SlideWindows().AssessQuality().ComputeMarkers().TrackHeart();
        foreach (Moment moment in moments.ToEnumerable())
        {
            if (features.Add(moment) && features.ArousalInputs() is { } due)
                inputs.Add(due);
            if (moment.IsWakingSegment() && moment.Find<MarkersEvent>() is { } markers)
                segments.Add(MarkerTable.Row(markers));
        }

        string name = Path.GetFileNameWithoutExtension(path);
        return new WakingRecording(
            name[..name.LastIndexOf('-')], name.EndsWith("-task", StringComparison.Ordinal), inputs, segments);
    }
}
