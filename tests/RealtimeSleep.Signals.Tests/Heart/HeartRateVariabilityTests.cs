using System.Text.Json;
using MathNet.Numerics.Interpolation;
using RealtimeSleep.Signals.Heart;

namespace RealtimeSleep.Signals.Tests.Heart;

public class HeartRateVariabilityTests
{
    [Fact]
    public void Every_measure_matches_the_reference()
    {
        using var reference = JsonDocument.Parse(File.ReadAllText(Prerequisites.Shared("reference/features.json")));
        Assert.NotEqual(0, reference.RootElement.GetProperty("hrv").GetArrayLength());
        foreach (JsonElement row in reference.RootElement.GetProperty("hrv").EnumerateArray())
        {
            var hrv = HeartRateVariability.FromBeats(row.GetProperty("beatSeconds").Deserialize<double[]>());
            (string Name, double? Value)[] measures =
            [
                ("meanRr", hrv.MeanRr), ("heartRate", hrv.HeartRate), ("sdnn", hrv.Sdnn), ("rmssd", hrv.Rmssd),
                ("sd1", hrv.Sd1), ("sd2", hrv.Sd2), ("vlf", hrv.Vlf), ("lf", hrv.Lf), ("hf", hrv.Hf),
            ];
            Assert.All(measures, each => Assert.Equal(1, each.Value.Value / row.GetProperty(each.Name).GetDouble(), 1e-6));
        }
    }

    [Theory]
    [InlineData(123)]
    [InlineData(300)]
    public void Two_tones_give_their_power_in_their_bands(double seconds)
    {
        var hrv = HeartRateVariability.FromIntervals(
            Intervals(seconds, time => 700 + (40 * Math.Sin(Math.Tau * 0.1 * time)) + (20 * Math.Sin(Math.Tau * 0.25 * time))));

        Assert.Equal(40 * 40 / 2, hrv.Lf.Value, 10.0);
        Assert.Equal(20 * 20 / 2, hrv.Hf.Value, 5.0);
        Assert.Equal(4, hrv.LfHf.Value, 0.1);
        Assert.InRange(hrv.Ulf.Value + hrv.Vlf.Value, 0, 5);
    }

    [Theory]
    [InlineData(0, false, false)]
    [InlineData(29, false, false)]
    [InlineData(30, true, false)]
    [InlineData(119, true, false)]
    [InlineData(120, true, true)]
    public void Measures_are_null_until_there_is_enough(double seconds, bool hasTimeDomain, bool hasSpectrum)
    {
        var hrv = HeartRateVariability.FromIntervals(Intervals(seconds, _ => 1000));

        Assert.Equal((hasTimeDomain, hasSpectrum), (hrv.Rmssd is not null, hrv.Hf is not null));
        Assert.Null(hrv.LfHf);
        Assert.Null(hrv.Sd1Sd2);
    }

    [Fact]
    public void A_gap_is_no_interval_and_no_difference_spans_it()
    {
        double[] beats =
            [.. Enumerable.Range(0, 101).Select(i => i * 1.0), .. Enumerable.Range(0, 101).Select(i => 140 + (i * 0.8))];

        var hrv = HeartRateVariability.FromBeats(beats);

        Assert.Equal(900, hrv.MeanRr.Value, 1e-6);
        Assert.Equal(0, hrv.Rmssd.Value, 1e-6);
        Assert.Equal(0, hrv.Corrected);
        Assert.Null(hrv.Lf);
    }

    [Fact]
    public void An_outlier_becomes_the_mean_of_the_21_around_it()
    {
        RrInterval[] intervals = Intervals(60, time => time == 30 ? 2050 : 1000);

        RrInterval corrected = Assert.Single(RrSeries.Correct(intervals), interval => interval.IsCorrected);

        Assert.Equal(1050, corrected.Ms, 1e-9);
    }

    [Fact]
    public void Resampling_is_a_natural_cubic_spline()
    {
        var random = new Random(1);
        for (int run = 0; run < 50; run++)
        {
            RrInterval[] intervals = Intervals(random.Next(3, 60), _ => random.Next(400, 1400));
            var spline = CubicSpline.InterpolateNatural(
                intervals.Select(each => each.EndSeconds), intervals.Select(each => each.Ms));

            double[] series = RrSeries.Resample(intervals);

            Assert.InRange(intervals[^1].EndSeconds - intervals[0].EndSeconds - ((series.Length - 1) / 4.0), 0, 0.25);
            Assert.All(series, (value, i) => Assert.Equal(spline.Interpolate(intervals[0].EndSeconds + (i / 4.0)), value, 1e-6));
        }
    }

    [Fact]
    public void Resampling_crosses_a_gap_in_a_straight_line()
    {
        double[] series = RrSeries.Resample([new(0, 1200), new(1, 800), new(9, 1000, FollowsGap: true), new(10, 600)]);

        Assert.Equal([800, 850, 900, 950], new[] { series[4], series[12], series[20], series[28] });
    }

    [Fact]
    public void Times_that_do_not_increase_are_refused()
    {
        Assert.Throws<ArgumentException>("beatSeconds", () => HeartRateVariability.FromBeats([1, 2, 2]));
        Assert.Throws<ArgumentException>("intervals", () => HeartRateVariability.FromIntervals([new(2, 900), new(1, 900)]));
        Assert.Throws<ArgumentException>("interval", () => new HrvWindow().Add(new(1, double.NaN)));
    }

    [Fact]
    public void The_live_window_keeps_5_min()
    {
        var window = new HrvWindow();
        foreach (RrInterval interval in Intervals(700, time => time < 390 ? 1000 : 800))
            window.Add(interval);

        Assert.Equal(75, window.Measure(700).HeartRate.Value, 1e-9);
        Assert.Null(window.Measure(990).HeartRate);
    }

    [Fact]
    public void The_live_window_corrects_outliers_but_follows_a_lasting_change()
    {
        var window = new HrvWindow();

        RrInterval[] kept = [.. Intervals(90, time => time == 30 ? 2050 : time < 60 ? 1000 : 400).Select(window.Add)];

        Assert.Equal((1050, true), (kept[30].Ms, kept[30].IsCorrected));
        Assert.Equal((400, false), (kept[^1].Ms, kept[^1].IsCorrected));
    }

    private static RrInterval[] Intervals(double seconds, Func<double, double> msAt)
    {
        List<RrInterval> intervals = [];
        for (double time = 0; time < seconds; time = intervals[^1].EndSeconds)
        {
            double ms = msAt(time);
            intervals.Add(new RrInterval(time + (ms / 1000), ms));
        }

        return [.. intervals];
    }
}
