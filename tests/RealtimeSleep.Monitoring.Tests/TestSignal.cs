using System.Reactive.Linq;
using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Monitoring.Simulation;
using RealtimeSleep.Monitoring.Sources;

namespace RealtimeSleep.Monitoring.Tests;

/// <summary>A simulated wearer's samples as rows, which a test spoils before running them through the pipeline.</summary>
internal sealed record TestSignal(SourceStream Stream, IReadOnlyList<(double Stamp, double[] Values)> Samples)
{
    public static TestSignal Wearer(int seconds, WearerState? state = null, int rateHz = 250)
    {
        var wearer = new SimulatedWearer(_ => state ?? WearerState.Calm, rateHz: rateHz);
        return new(wearer.Stream, [.. wearer.Seconds(seconds)
            .SelectMany(chunk => chunk.Timestamps.ToArray().Zip(chunk.Values.ToArray().Chunk(SimulatedWearer.ChannelCount)))]);
    }

    public static List<MonitorEvent> Run(IEnumerable<SourceItem> items, MonitorOptions? options = null) =>
        [.. items.ToObservable().Monitor(options ?? new MonitorOptions()).ToEnumerable()];

    /// <summary>Changes both EEG channels by a function of time and value.</summary>
    public TestSignal WithEeg(Func<double, double, double> change) => this with
    {
        Samples = [.. Samples.Select(row =>
            (row.Stamp, new[] { change(row.Stamp, row.Values[0]), change(row.Stamp, row.Values[1]), row.Values[2] }))],
    };

    public TestSignal WithStamps(Func<double, int, double> change) =>
        this with { Samples = [.. Samples.Select((row, index) => (change(row.Stamp, index), row.Values))] };

    public TestSignal Without(Func<double, int, bool> isMissing) =>
        this with { Samples = [.. Samples.Where((row, index) => !isMissing(row.Stamp, index))] };

    /// <summary>Another stream, of some of these channels.</summary>
    public TestSignal Only(params int[] channels) => new(
        new SourceStream(Stream.Name, "", Stream.RateHz, [.. channels.Select(channel => Stream.Channels[channel])]),
        [.. Samples.Select(row => (row.Stamp, channels.Select(channel => row.Values[channel]).ToArray()))]);

    public TestSignal Labelled(params SourceChannel[] channels) =>
        this with { Stream = new(Stream.Name, "EEG", Stream.RateHz, channels) };

    public IEnumerable<SampleChunk> Chunks(int size = 50) => Samples.Chunk(size).Select(rows =>
        new SampleChunk(Stream, rows.Select(row => row.Stamp).ToArray(), rows.SelectMany(row => row.Values).ToArray()));

    public List<MonitorEvent> Run(MonitorOptions? options = null) => Run(Chunks(), options);
}

internal static class EventListExtensions
{
    public static string[] Json(this IEnumerable<MonitorEvent> events) => [.. events.Select(found => found.ToJson())];

    public static int[] Times<T>(this IEnumerable<MonitorEvent> events)
        where T : MonitorEvent => [.. events.OfType<T>().Select(found => (int)found.Time)];
}
