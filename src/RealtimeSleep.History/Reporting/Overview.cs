using RealtimeSleep.History.Nights;
using RealtimeSleep.History.Reporting.Drawing;
using RealtimeSleep.Monitoring.Staging;
using RealtimeSleep.Recordings;
using static RealtimeSleep.History.Reporting.Drawing.Markup;

namespace RealtimeSleep.History.Reporting;

/// <summary>The top of the report: the night in a sentence and five figures.</summary>
internal static class Overview
{
    private const double NotablePoorShare = 0.1;

    public static Markup Of(NightSummary night) => Html($"""
        <header>
        <p class="kicker">RealtimeSleep morning report</p>
        <h1>{night.Title()}</h1>
        <p class="kicker">{string.Join(" · ", Particulars(night))}</p>
        <p class="lead">{Lead(night)}</p>
        {Caveats(night).Select(caveat => Html($"""<p class="caveat">{caveat}</p>"""))}
        {(night.Statistics.N3Percent is null ? default : Tiles(night.Statistics))}
        </header>
        """);

    private static IEnumerable<string> Particulars(NightSummary night)
    {
        yield return $"Participant {night.Heading.Participant}";
        yield return night.Heading.Dated
            ? $"{night.Heading.Start:HH:mm} to {night.End:HH:mm}"
            : $"{Words.Duration(night.Seconds / 60.0)}, date unknown";
        if (night.Heading is { Dated: true, SourceName: { } source })
            yield return $"from {source}";
    }

    private static string Lead(NightSummary night)
    {
        if (night.Statistics.N3Percent is not { } deep)
            return night.Statistics.EfficiencyPercent is null ? "None of this night could be scored." : "No sleep was found.";
        string slept = $"You slept for {Words.Duration(night.Statistics.TotalSleepMinutes)}, "
            + $"and {DeepSleepClasses.Share(deep)} of that was deep sleep.";
        return !night.IsWhole ? slept : DeepSleepClasses.Of(deep) switch
        {
            DeepSleepClass.Low => $"{slept} That is below the middle range of {DeepSleepClasses.MidRange}. "
                + "Deep sleep varies from night to night, and lessens with age.",
            DeepSleepClass.Mid => $"{slept} That is within the middle range of {DeepSleepClasses.MidRange}.",
            _ => $"{slept} That is above the middle range of {DeepSleepClasses.MidRange}.",
        };
    }

    private static IEnumerable<string> Caveats(NightSummary night)
    {
        if (night.Exclusion is { } exclusion)
            yield return $"Forecasts do not use this night: {exclusion.InWords()}.";
        if (night.State == NightState.Interrupted)
            yield return "The monitor stopped unexpectedly, so the end of the night may be missing.";
        double unscoredMinutes = night.Statistics.StageMinutes[SleepStage.Unknown.ToLabel()];
        if (unscoredMinutes * 60 > NotablePoorShare * night.Seconds)
            yield return $"{Words.Duration(unscoredMinutes)} could not be scored, so you may have slept more than is shown.";
    }

    private static Markup Tiles(NightStatistics night) => Html($"""
        <dl class="tiles">
        {Tile("Total sleep", Words.Duration(night.TotalSleepMinutes))}
        {Tile("Deep sleep", Words.Duration(night.StageMinutes[SleepStage.N3.ToLabel()]))}
        {Tile("Time to fall asleep", Words.Duration(night.OnsetLatencyMinutes ?? 0))}
        {Tile("Awake in the night", Words.Duration(night.WasoMinutes ?? 0))}
        {Tile("Sleep efficiency", $"{night.EfficiencyPercent:0} %")}
        </dl>
        """);

    private static Markup Tile(string name, string value) => Html($"<div><dt>{name}</dt><dd>{value}</dd></div>");
}
