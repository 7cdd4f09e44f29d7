using System.Reactive.Linq;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Fingerprints;
using RealtimeSleep.Monitoring.Selection;
using RealtimeSleep.Monitoring.Sources;
using RealtimeSleep.Monitoring.Timing;
using RealtimeSleep.Recordings;

namespace RealtimeSleep.Lab.Fingerprints;

/// <summary>The EEG of a scan, read through the same channel choice, units and timing as a replay.</summary>
internal sealed class ScannerEeg
{
    private readonly Recording _recording;
    private readonly ChannelOptions _options;
    private readonly IObservable<SourceItem> _source;

    /// <param name="recording">Stays the caller's to dispose.</param>
    /// <param name="wanted">Labels, electrodes or numbers; none for every EEG channel.</param>
    /// <param name="unit">The EEG's true unit, if the file does not give it.</param>
    public ScannerEeg(Recording recording, IReadOnlyList<string> wanted, string? unit)
    {
        _recording = recording;
        Channels = Choose(recording, wanted);
        _options = new ChannelOptions { Left = Channels[0], Heart = ChannelOptions.None, Unit = unit, Extra = Channels };
        _source = RecordingSource.Read(recording, _options);
    }

    /// <summary>As the recording names them.</summary>
    public string[] Channels { get; }

    public double DurationSeconds => _recording.DurationSeconds ?? double.PositiveInfinity;

    /// <summary>The times of the markers with this text, in seconds since the EEG's first sample.</summary>
    public double[] MarkerSeconds(string text)
    {
        List<Annotation> all = [.. _recording.ReadAnnotations()];
        List<Annotation> found = all.FindAll(marker => Matches(marker.Text, text));
        if (found.Count == 0)
        {
            string known = string.Join(", ", all.CountBy(marker => marker.Text).OrderByDescending(kind => kind.Value).Take(10)
                .Select(kind => $"'{kind.Key}' ({kind.Value})"));
            throw new MonitorException($"The EEG has no marker '{text}'. "
                + (all.Count == 0 ? "It has none at all: align with --offset." : $"Its most frequent are {known}."));
        }

        double origin = _source.OfType<SampleChunk>().Select(chunk => chunk.Timestamps.Span[0]).FirstOrDefaultAsync().Wait();
        return [.. found.Select(marker => marker.OnsetSeconds - origin).Order()];
    }

    /// <summary>Hands over each second in turn, until the recording ends or the answer is false.</summary>
    public void Read(Func<Moment, bool> take, Action<string> notify)
    {
        // The notice of the frontal channel would mislead here, where all of the channels are read.
        void Tell(string notice)
        {
            if (!notice.StartsWith("Using ", StringComparison.Ordinal))
                notify(notice);
        }

        _source.ToMoments(_options, Tell).Where(moment => moment.Kind == MomentKind.Second).All(take).Wait();
    }

    // BrainVision's markers read "Response/R128" or "Stimulus/S  1".
    private static bool Matches(string marker, string wanted) => new[] { marker, marker[(marker.LastIndexOf('/') + 1)..] }
        .Any(form => form.Replace(" ", "").Equals(wanted.Replace(" ", ""), StringComparison.OrdinalIgnoreCase));

    private static string[] Choose(Recording recording, IReadOnlyList<string> wanted)
    {
        int[] Found(SourceStream stream) => wanted.Count > 0
            ? [.. wanted.Select(stream.Find).OfType<int>()]
            : [.. Enumerable.Range(0, stream.Channels.Count).Where(channel => stream.KindOf(channel) == ChannelKind.Eeg)];

        SourceStream stream = RecordingPlan.Make(recording, new ChannelOptions()).Choices.Select(choice => choice.Stream)
            .MaxBy(one => (Found(one).Length, one.RateHz))
                ?? throw new MonitorException("The EEG file has no signal. Check the path.");
        string known = $"Its channels are {ChannelChooser.ListChannels(stream)}.";
        if (wanted.Where(label => stream.Find(label) is null).ToList() is { Count: > 0 } missing)
            throw new MonitorException($"--channels names {string.Join(", ", missing)}, which the EEG lacks. {known}");
        string[] channels = [.. Found(stream).Select(stream.ChannelName).Distinct()];
        return channels.Length is > 0 and <= RegressorLayout.MaxChannels
            ? channels
            : throw new MonitorException($"Name from 1 to {RegressorLayout.MaxChannels} EEG channels with --channels. {known}");
    }
}
