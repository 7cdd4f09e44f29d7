using RealtimeSleep.Recordings;

namespace RealtimeSleep.Monitoring.Staging;

/// <summary>The usual measures of a night, from its hypnogram.</summary>
public sealed record NightStatistics
{
    /// <summary>Time in N1, N2, N3 and REM.</summary>
    public double TotalSleepMinutes { get; init; }

    /// <summary>Time from the start to the first epoch of sleep; null without sleep.</summary>
    public double? OnsetLatencyMinutes { get; init; }

    /// <summary>Wake between the first and the last epoch of sleep; null without sleep.</summary>
    public double? WasoMinutes { get; init; }

    /// <summary>Sleep as a share of the scored time; null when nothing was scored.</summary>
    public double? EfficiencyPercent { get; init; }

    /// <summary>Minutes by stage label, <c>?</c> included.</summary>
    public required IReadOnlyDictionary<string, double> StageMinutes { get; init; }

    /// <summary>Each sleep stage's share of total sleep time, by label; null without sleep.</summary>
    public IReadOnlyDictionary<string, double>? StagePercent { get; init; }

    /// <summary>N3 as a share of total sleep time; null without sleep.</summary>
    public double? N3Percent => StagePercent?[SleepStage.N3.ToLabel()];

    /// <summary>Measures a hypnogram of one stage per 30 s.</summary>
    public static NightStatistics Of(IEnumerable<SleepStage> hypnogram)
    {
        const double EpochMinutes = SleepStages.EpochSeconds / 60.0;
        List<SleepStage> stages = [.. hypnogram];
        Dictionary<SleepStage, double> minutes = Enum.GetValues<SleepStage>()
            .ToDictionary(stage => stage, stage => stages.Count(scored => scored == stage) * EpochMinutes);
        double sleep = minutes.Where(entry => entry.Key.IsSleep()).Sum(entry => entry.Value);
        double scoredMinutes = sleep + minutes[SleepStage.Wake];
        int first = stages.FindIndex(SleepStages.IsSleep);
        int last = stages.FindLastIndex(SleepStages.IsSleep);
        return new NightStatistics
        {
            TotalSleepMinutes = sleep,
            OnsetLatencyMinutes = first < 0 ? null : first * EpochMinutes,
            WasoMinutes = first < 0 ? null : stages[first..last].Count(stage => stage == SleepStage.Wake) * EpochMinutes,
            EfficiencyPercent = scoredMinutes > 0 ? 100 * sleep / scoredMinutes : null,
            StageMinutes = minutes.ToDictionary(entry => entry.Key.ToLabel(), entry => entry.Value),
            StagePercent = first < 0
                ? null
                : minutes.Where(entry => entry.Key.IsSleep())
                    .ToDictionary(entry => entry.Key.ToLabel(), entry => 100 * entry.Value / sleep),
        };
    }
}
