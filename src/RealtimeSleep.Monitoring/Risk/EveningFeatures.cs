using RealtimeSleep.Monitoring.Conditioning;
using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Monitoring.Markers;

namespace RealtimeSleep.Monitoring.Risk;

/// <summary>What the pre-sleep models read, gathered from the moments. Training gathers it with this same class.</summary>
internal sealed class EveningFeatures
{
    public const string HeartRate = "heartRate";
    public const string Rmssd = "rmssd";
    public const string Sdnn = "sdnn";

    private const int FirstScoreCleanSeconds = 45;
    private const int ArousalSeconds = 60;
    private const int FewestArousalSegments = 4;
    private const double FewestHeartSeconds = 30;

    private readonly Queue<(int Time, double[] Row)> _segments = new();
    private readonly Queue<(double Seconds, double IntervalMs)> _beats = new();
    private readonly CleanTime _clean = new();
    private int _time;

    public static IReadOnlyList<string> ArousalInputNames { get; } = [.. MarkerTable.Names, HeartRate, Rmssd, Sdnn];

    /// <summary>
    /// The rows of the clean, waking segments of the last 5 min, in the order of <see cref="MarkerTable.Names"/>.
    /// </summary>
    public IEnumerable<double[]> Segments => _segments.Select(segment => segment.Row);

    /// <summary>
    /// Takes in a moment, and says whether a score is due: every 5 s while awake, on enough and recent clean signal.
    /// </summary>
    public bool Add(Moment moment)
    {
        if (moment.Kind != MomentKind.Second)
            return false;
        _time = moment.Time;
        _clean.Add(moment);
        if (moment.IsWakingSegment() && moment.Find<MarkersEvent>() is { } markers)
            _segments.Enqueue((_time, MarkerTable.Row(markers)));
        foreach ((double Seconds, double IntervalMs) beat in moment.Beats)
            _beats.Enqueue(beat);
        while (_segments.TryPeek(out var segment) && segment.Time <= _time - MarkersOperator.StatisticsSeconds)
            _segments.Dequeue();
        while (_beats.TryPeek(out var beat) && beat.Seconds <= _time - ArousalSeconds)
            _beats.Dequeue();
        return moment.IsWakingSegment() && _clean.Seconds >= FirstScoreCleanSeconds && _time - _clean.Latest < EegWindow.Seconds;
    }

    /// <summary>Each known marker's mean over the last 5 min of clean wake.</summary>
    public Dictionary<string, double> MarkerMeans() => Means([.. Segments]);

    /// <summary>Marker means and HRV of the last 60 s; null on too little clean signal.</summary>
    public Dictionary<string, double>? ArousalInputs()
    {
        List<double[]> recent =
            [.. _segments.Where(segment => segment.Time > _time - ArousalSeconds).Select(segment => segment.Row)];
        if (recent.Count < FewestArousalSegments)
            return null;
        Dictionary<string, double> inputs = Means(recent);
        AddHeart(inputs);
        return inputs;
    }

    private static Dictionary<string, double> Means(List<double[]> rows)
    {
        Dictionary<string, double> means = new(capacity: 4 * MarkerTable.Names.Count);
        for (int column = 0; column < MarkerTable.Names.Count; column++)
        {
            (double sum, int count) = (0, 0);
            foreach (double[] row in rows)
            {
                // The correlation already spans the 5 min, so its latest value stands.
                if (!double.IsNaN(row[column]))
                    (sum, count) = IsCorrelation[column] ? (row[column], 1) : (sum + row[column], count + 1);
            }

            if (count > 0)
                means[MarkerTable.Names[column]] = sum / count;
        }

        return means;
    }

    private static bool[] IsCorrelation { get; } =
        [.. MarkerTable.Names.Select(name => name.Contains("Correlation", StringComparison.Ordinal))];

    private void AddHeart(Dictionary<string, double> inputs)
    {
        double[] intervalsMs = [.. _beats.Select(beat => beat.IntervalMs)];
        if (intervalsMs.Sum() < FewestHeartSeconds * 1000)
            return;
        inputs[HeartRate] = 60_000 / intervalsMs.Average();
        inputs[Sdnn] = MathNet.Numerics.Statistics.ArrayStatistics.StandardDeviation(intervalsMs);
        inputs[Rmssd] = System.Numerics.Tensors.TensorPrimitives.Distance<double>(intervalsMs.AsSpan(1), intervalsMs.AsSpan(..^1))
            / Math.Sqrt(intervalsMs.Length - 1);
    }
}
