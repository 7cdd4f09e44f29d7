using System.Globalization;
using MathNet.Numerics.Statistics;
using RealtimeSleep.Recordings;
using RealtimeSleep.Signals.Heart;

namespace RealtimeSleep.Signals.Tests.Heart;

/// <summary>The detectors on public recordings. The output holds the figures of docs/heart.md.</summary>
public class RecordedHeartTests(ITestOutputHelper output)
{
    // Their ECG channel holds EEG-like noise and no heartbeat.
    private static readonly string[] WithoutHeartbeat = ["s02-rest", "s13-rest", "s20-task"];

    [Theory]
    [InlineData(0, 0.995)]
    [InlineData(0.1, 0.99)]
    public void The_beats_of_mitdb_are_found(double noiseMillivolts, double leastF1)
    {
        int matched = 0, found = 0, scored = 0;
        foreach (string path in Files("mitdb"))
        {
            (double[] ecg, double rateHz) = Read(path, "ECG");
            if (noiseMillivolts > 0)
                ecg = [.. ecg.Zip(SyntheticHeart.Noise(ecg.Length, noiseMillivolts), (value, noise) => value + noise)];
            double[] beats = new EcgBeatDetector(rateHz).Find(ecg).Times();
            double[] truth = [.. File.ReadLines(Path.ChangeExtension(path, "beats.csv")).Skip(1)
                .Select(line => double.Parse(line.Split(',')[0], CultureInfo.InvariantCulture))];
            (matched, found, scored) = (matched + CountMatches(truth, beats), found + beats.Length, scored + truth.Length);
        }

        double f1 = 2.0 * matched / (found + scored);
        output.WriteLine($"mitdb, noise {noiseMillivolts} mV: F1 {f1:F4}, "
            + $"{found - matched} false, {scored - matched} missed of {scored}");
        Assert.InRange(f1, leastF1, 1);
    }

    [Fact]
    public void Every_ECG_of_eegmat_gives_believable_HRV_or_no_beats_where_it_has_none()
    {
        List<HeartRateVariability> all = [];
        foreach (string path in Files("eegmat"))
        {
            (double[] ecg, double rateHz) = Read(path, "ECG");
            double[] beats = new EcgBeatDetector(rateHz).Find(ecg).Times();
            if (WithoutHeartbeat.Contains(Path.GetFileNameWithoutExtension(path)))
            {
                Assert.Empty(beats);
                continue;
            }

            all.Add(HeartRateVariability.FromBeats(beats));
            Assert.InRange(beats.Intervals().Sum(), (ecg.Length / rateHz) - 15, ecg.Length / rateHz);
            Assert.InRange(all[^1].HeartRate.Value, 50, 130);
            Assert.InRange(all[^1].Rmssd.Value, 5, 130);
            Assert.InRange(all[^1].Corrected.Value, 0, 3);
        }

        output.WriteLine($"eegmat, {all.Count} files: {all.Min(hrv => hrv.HeartRate):F0}-{all.Max(hrv => hrv.HeartRate):F0} bpm, "
            + $"RMSSD {all.Min(hrv => hrv.Rmssd):F0}-{all.Max(hrv => hrv.Rmssd):F0} ms, "
            + $"median {all.Select(hrv => hrv.Rmssd).Median():F0}");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void The_PPG_of_bidmc_gives_the_heart_rate_of_its_ECG(int polarity)
    {
        List<double> rateErrors = [], rmssdErrors = [];
        foreach (string path in Files("bidmc"))
        {
            (double[] ecg, double rateHz) = Read(path, "ECG");
            List<Beat> beats = new EcgBeatDetector(rateHz).Find(ecg);
            double[] ppg = [.. Read(path, "PPG").Samples.Select(value => polarity * value)];
            List<Beat> pulses = new PpgBeatDetector(rateHz).Find(ppg);
            rateErrors.Add(Math.Abs((60 / pulses.Times().Intervals().Median()) - (60 / beats.Times().Intervals().Median())));
            rmssdErrors.Add(Math.Abs(ReliableRmssd(pulses) - ReliableRmssd(beats)));
        }

        output.WriteLine($"bidmc x {polarity}: {rateErrors.Count(error => error <= 2)} of {rateErrors.Count} within 2 bpm, "
            + $"worst {rateErrors.Max():F1}; RMSSD error median {rmssdErrors.Median():F1} ms, worst {rmssdErrors.Max():F1}");
        Assert.InRange(rateErrors.Count(error => error > 2), 0, 1);
        Assert.InRange(rmssdErrors.Median(), 0, 10);
    }

    private static double ReliableRmssd(List<Beat> beats)
    {
        RrInterval[] intervals = [.. Enumerable.Range(2, beats.Count - 2)
            .Select(i => (Index: i, Ms: 1000 * (beats[i].Seconds - beats[i - 1].Seconds)))
            .Where(each => beats[each.Index].IsReliable && beats[each.Index - 1].IsReliable && each.Ms <= RrInterval.LongestMs)
            .Select(each => new RrInterval(beats[each.Index].Seconds, each.Ms, FollowsGap: !beats[each.Index - 2].IsReliable))];
        return HeartRateVariability.FromIntervals(RrSeries.Correct(intervals)).Rmssd.Value;
    }

    private static int CountMatches(double[] truth, double[] found)
    {
        int matches = 0;
        for (int i = 0, j = 0; i < truth.Length && j < found.Length;)
        {
            if (Math.Abs(truth[i] - found[j]) <= 0.15)
                (matches, i, j) = (matches + 1, i + 1, j + 1);
            else if (truth[i] < found[j])
                i++;
            else
                j++;
        }

        return matches;
    }

    private static string[] Files(string set) => Directory.GetFiles(Prerequisites.Shared($"data/{set}"), "*.edf");

    private static (double[] Samples, double RateHz) Read(string path, string label)
    {
        using var recording = Recording.Open(path);
        (int index, RecordedStream stream, int channel) = recording.Streams.Index()
            .Select(each => (each.Index, each.Item, Channel: each.Item.Channels.ToList().FindIndex(c => c.Label.Contains(label))))
            .First(each => each.Channel >= 0);
        List<double> samples = [];
        foreach (RecordedBlock block in recording.ReadBlocks().Where(block => block.StreamIndex == index))
        {
            for (int i = channel; i < block.Values.Length; i += stream.Channels.Count)
                samples.Add(block.Values.Span[i]);
        }

        return ([.. samples], stream.RateHz);
    }
}
