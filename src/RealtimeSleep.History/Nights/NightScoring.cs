using RealtimeSleep.Monitoring.Staging;
using RealtimeSleep.Recordings;

namespace RealtimeSleep.History.Nights;

/// <summary>Gives a finished night one stage for each epoch.</summary>
internal delegate IReadOnlyList<SleepStage> NightScorer(IReadOnlyList<(StagingEpoch Epoch, SleepStage Stage)> epochs);

internal static class NightScoring
{
    public static IReadOnlyList<SleepStage> Morning(IReadOnlyList<(StagingEpoch Epoch, SleepStage Stage)> epochs) =>
        MorningStager.Score([.. epochs.Select(epoch => epoch.Epoch)]);

    public static IReadOnlyList<SleepStage> Live(IReadOnlyList<(StagingEpoch Epoch, SleepStage Stage)> epochs) =>
        [.. epochs.Select(epoch => epoch.Stage)];
}
