using System.Reactive.Linq;
using RealtimeSleep.Lab.Studies;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.LabModels;
using RealtimeSleep.Monitoring.Selection;
using RealtimeSleep.Monitoring.Sources;
using RealtimeSleep.Monitoring.Timing;
using RealtimeSleep.Recordings;

namespace RealtimeSleep.Lab.Measuring;

/// <summary>A recording or a file of beats, as the live pipeline's moments.</summary>
/// <param name="EegChannels">By the names that features give them.</param>
/// <param name="HasHeart">Whether there is a heart signal.</param>
/// <param name="DurationSeconds">Its length.</param>
/// <param name="Read">The moments, with the channels that a layout reads.</param>
internal sealed record SignalSource(
    IReadOnlyList<string> EegChannels, bool HasHeart, double DurationSeconds, Func<FeatureLayout, IObservable<Moment>> Read)
{
    public static SignalSource OfBeats(string path)
    {
        double[] beats = BeatFile.Read(path);
        return new SignalSource([], HasHeart: true, beats[^1], _ => BeatFile.ToMoments(beats).ToObservable());
    }

    public static SignalSource Of(Recording recording, Request request, Action<string> notify)
    {
        ChannelOptions options = request.Channels;
        var plan = RecordingPlan.Make(recording, options);
        bool named = options.Left is not null || options.Right is not null;
        bool needsFrontal =
            request.ColumnsFor([FeatureLayout.Left], hasHeart: true, pairedWithBold: false).Any(name => !name.Contains(':'));

        // Features of single channels have no use for a frontal pair, so any channel will do to open the stream.
        if (!named && !needsFrontal && plan.EegProblem is not null
            && plan.Choices.SelectMany(choice => NamesOfEeg(choice.Stream, heart: null)).FirstOrDefault() is { } any)
        {
            options = options with { Left = any };
            plan = RecordingPlan.Make(recording, options);
        }

        string[] channels = plan.Choices.FirstOrDefault(choice => choice.Eeg is not null) switch
        {
            null => [],
            var choice when !named && NamesOfEeg(choice.Stream, choice.Heart?.Channel) is { Length: > 1 } all => all,
            { Eeg.Right: null } => [FeatureLayout.Left],
            _ => [FeatureLayout.Left, FeatureLayout.Right],
        };

        // It throws if a channel that was named or is needed cannot be used.
        _ = RecordingSource.Read(recording, options);
        return new SignalSource(channels, plan.HeartProblem is null, recording.DurationSeconds ?? 0, layout =>
        {
            ChannelOptions wanted = options with { Extra = layout.ExtraChannels };
            return RecordingSource.Read(recording, wanted).ToMoments(wanted, notify);
        });
    }

    /// <summary>Electrodes where they are unique, so that <c>EEG F3-A2</c> and <c>F3:M2</c> share their columns.</summary>
    private static string[] NamesOfEeg(SourceStream stream, int? heart)
    {
        string[] labels = [.. Enumerable.Range(0, stream.Channels.Count)
            .Where(channel => channel != heart && stream.KindOf(channel) == ChannelKind.Eeg).Select(stream.ChannelName)];
        string?[] sites = [.. labels.Select(ChannelLabels.Electrode)];
        return [.. labels.Zip(sites, (label, site) => site is not null && sites.Count(site.Equals) == 1 ? site : label)
            .Where(name => FeatureLayout.Knows($"{name}:{ChannelFeatures.ComplexityNames[0]}"))
            .Distinct(StringComparer.OrdinalIgnoreCase)];
    }
}
