using RealtimeSleep.Signals.Heart;

namespace RealtimeSleep.Signals.Tests.Heart;

internal static class Beats
{
    public static IBeatDetector Detector(string kind, double rateHz) =>
        kind == "ECG" ? new EcgBeatDetector(rateHz) : new PpgBeatDetector(rateHz);

    public static double[] Signal(string kind, double[] beats, double rateHz, double seconds) =>
        kind == "ECG" ? SyntheticHeart.Ecg(beats, rateHz, seconds) : SyntheticHeart.Ppg(beats, rateHz, seconds);

    public static List<Beat> Find(this IBeatDetector detector, double[] samples)
    {
        List<Beat> beats = [];
        detector.Process(samples, beats);
        detector.Complete(beats);
        return beats;
    }

    public static double[] Times(this IEnumerable<Beat> beats) => [.. beats.Select(beat => beat.Seconds)];

    public static double[] Within(this double[] times, double from, double to = double.MaxValue) =>
        [.. times.Where(time => time >= from && time < to)];

    public static double[] Intervals(this double[] times) => [.. times.Zip(times.Skip(1), (first, second) => second - first)];

    /// <summary>The true beats of a stretch were found, and no others between them.</summary>
    public static double[] AssertFound(double[] truth, IEnumerable<Beat> beats, double toleranceSeconds)
    {
        double[] found = beats.Times().Within(truth[0] - 0.2, truth[^1] + 0.2);
        Assert.Equal(truth, found, (expected, actual) => Math.Abs(expected - actual) <= toleranceSeconds);
        return found;
    }
}
