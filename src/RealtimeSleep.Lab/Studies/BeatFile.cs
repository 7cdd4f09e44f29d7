using RealtimeSleep.Monitoring;
using RealtimeSleep.Recordings;
using RealtimeSleep.Signals.Heart;

namespace RealtimeSleep.Lab.Studies;

/// <summary>Beat times in seconds under the header <c>time</c>, as <c>realtime-sleep beats</c> writes them.</summary>
internal static class BeatFile
{
    private const double LongestSeconds = 31 * 86_400;

    public static int Column(TextTable table) => table.IndexOf("time", "seconds", "time(s)", "time_s");

    public static double[] Read(string path)
    {
        using var table = TextTable.Open(path);
        int column = Column(table);
        List<double> beats = [];
        while (table.Read())
        {
            double seconds = table.GetNumber(column);
            if (seconds is < 0 or > LongestSeconds)
                throw table.Error(column, "is not within 31 days of the start. Give seconds from the start of the recording.");
            if (beats.Count > 0 && seconds <= beats[^1])
                throw table.Error(column, "is not later than the beat before. Give beat times in seconds, not intervals.");
            if (!double.IsNaN(seconds))
                beats.Add(seconds);
        }

        return RrSeries.FromBeats([.. beats]).Length > 0
            ? [.. beats]
            : throw new MonitorException($"{path} holds no two beats within 3 s of each other. Give beat times in seconds.");
    }

    /// <summary>One moment for each epoch, with its intervals corrected as the live pipeline corrects them.</summary>
    public static IEnumerable<Moment> ToMoments(double[] beatSeconds)
    {
        var window = new HrvWindow();
        ILookup<int, (double, double)> epochs = RrSeries.FromBeats(beatSeconds).Select(window.Add)
            .ToLookup(interval => (int)(interval.EndSeconds / SleepStages.EpochSeconds),
                interval => (interval.EndSeconds, interval.Ms));
        return Enumerable.Range(0, (int)Math.Round(beatSeconds[^1] / SleepStages.EpochSeconds))
            .Select(epoch => new Moment((epoch + 1) * SleepStages.EpochSeconds) { Beats = [.. epochs[epoch]] });
    }
}
