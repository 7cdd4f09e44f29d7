using RealtimeSleep.Monitoring.Selection;
using RealtimeSleep.Monitoring.Sources;
using RealtimeSleep.Recordings;

namespace RealtimeSleep.Cli.Inspection;

/// <summary>Reads a whole recording, so that damage anywhere shows, and asks the pipeline's own code what it would use.</summary>
internal static class Inspector
{
    public static RecordingFacts Inspect(Recording recording, ChannelOptions options, string? streamName, CancellationToken stop)
    {
        var plan = RecordingPlan.Make(recording, options, streamName);
        StreamProbe[] probes = [.. plan.Choices.Select(choice => new StreamProbe(choice.Stream))];
        long[] samples = new long[probes.Length];
        foreach (RecordedBlock block in recording.ReadBlocks())
        {
            stop.ThrowIfCancellationRequested();
            samples[block.StreamIndex] += block.Timestamps.Length;
            probes[block.StreamIndex].Take(block.Timestamps.Span, block.Values.Span);
        }

        long annotations = 0;
        foreach (Annotation annotation in recording.ReadAnnotations())
        {
            annotations++;
            if (annotation.StreamIndex is int stream)
                samples[stream]++;
        }

        return new RecordingFacts(
            recording.Format,
            recording.StartTime,
            recording.DurationSeconds is double seconds ? Math.Round(seconds, 6) : null,
            annotations,
            [.. plan.Choices.Select((choice, index) => Describe(choice.Stream, samples[index]))],
            [.. plan.Choices.SelectMany(Channels)],
            plan.EegProblem,
            plan.HeartProblem,
            [.. recording.Notices.Concat(
                plan.Choices.Zip(probes).SelectMany(pair => Assumptions(pair.First, pair.Second, options))).Distinct()]);
    }

    private static StreamFacts Describe(SourceStream stream, long samples) =>
        new(stream.Name, stream.Type, Headsets.Recognise(stream), stream.RateHz, stream.Channels.Count, samples);

    private static IEnumerable<ChannelFacts> Channels(ChannelChoice choice, int stream) => choice.Stream.Channels.Select(
        (channel, index) =>
            new ChannelFacts(stream, channel.Label, channel.Unit, channel.Type, choice.Stream.RateHz, Use(choice, index)));

    private static string? Use(ChannelChoice choice, int channel) =>
        channel == choice.Eeg?.Left ? "left"
        : channel == choice.Eeg?.Right ? "right"
        : channel == choice.Heart?.Channel ? choice.Heart.Source.ToString().ToLowerInvariant()
        : null;

    private static List<string> Assumptions(ChannelChoice choice, StreamProbe probe, ChannelOptions options)
    {
        List<string> notices = choice.Eeg?.Assumption is { } assumption ? [assumption] : [];
        if (choice.Eeg is { } eeg && !probe.IsEmpty)
            _ = new UnitResolver(choice.Stream, eeg, options.Unit, probe, notices.Add);
        return notices;
    }
}
