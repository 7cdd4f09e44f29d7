using RealtimeSleep.Signals.Heart;

namespace RealtimeSleep.Signals.Tests.Heart;

/// <summary>What holds for both detectors.</summary>
public class BeatDetectorTests
{
    private const double RateHz = 128;

    public static TheoryData<string> Kinds => ["ECG", "PPG"];

    public static TheoryData<string, double> Rates => new()
    {
        { "ECG", 50 }, { "ECG", 100 }, { "ECG", 130 }, { "ECG", 239 }, { "ECG", 256.03 }, { "ECG", 500 }, { "ECG", 5000 },
        { "PPG", 20 }, { "PPG", 25 }, { "PPG", 64 }, { "PPG", 119 }, { "PPG", 1000 }, { "PPG", 5000 },
    };

    [Theory]
    [MemberData(nameof(Rates))]
    public void Intervals_are_finer_than_a_sample_at_any_rate(string kind, double rateHz)
    {
        double[] truth = SyntheticHeart.BeatTimes(40);
        List<Beat> beats = Beats.Detector(kind, rateHz).Find(Beats.Signal(kind, truth, rateHz, 40));

        double[] found = Beats.AssertFound(truth.Within(5), beats, 0.04);
        double toleranceSeconds = Math.Max(0.4 / rateHz, 0.002);
        Assert.Equal(truth.Within(5).Intervals(), found.Intervals(), (a, b) => Math.Abs(a - b) < toleranceSeconds);
    }

    [Theory]
    [MemberData(nameof(Rates))]
    public void No_beat_comes_more_than_2_s_late(string kind, double rateHz)
    {
        double[] signal = Beats.Signal(kind, SyntheticHeart.BeatTimes(60), rateHz, 60);
        IBeatDetector detector = Beats.Detector(kind, rateHz);
        List<Beat> beats = [];
        List<double> lags = [];
        for (int i = 0; i < signal.Length; i++)
        {
            detector.Process(signal.AsSpan(i, 1), beats);
            while (lags.Count < beats.Count)
                lags.Add((i / rateHz) - beats[lags.Count].Seconds);
        }

        Assert.InRange(lags.Count, 55, 66);
        Assert.InRange(lags.Max(), 0, 2);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Any_chunks_give_the_same_beats_also_from_a_used_detector(string kind)
    {
        double[] signal = Beats.Signal(kind, SyntheticHeart.BeatTimes(60), 360, 60);
        signal.AsSpan(5000, 700).Fill(double.NaN);
        for (int start = 7000; start < 20_000; start += 331)
            signal.AsSpan(start, 20).Fill(double.NaN);
        IBeatDetector detector = Beats.Detector(kind, 360);
        List<Beat> whole = detector.Find(signal);
        Assert.NotEmpty(whole);

        var random = new Random(1);
        foreach (int longest in new[] { 1, 7, 100, 5000 })
        {
            List<Beat> beats = [];
            for (int start = 0, count; start < signal.Length; start += count)
                detector.Process(signal.AsSpan(start, count = Math.Min(random.Next(longest + 1), signal.Length - start)), beats);
            detector.Complete(beats);
            Assert.Equal(whole, beats);
        }
    }

    [Theory]
    [InlineData("ECG", 1e-6, 0)]
    [InlineData("ECG", -1000, -183_000)]
    [InlineData("PPG", 1e-6, 0)]
    [InlineData("PPG", -300, 250_000)]
    public void Gain_polarity_and_offset_change_nothing(string kind, double gain, double offset)
    {
        double[] signal = Beats.Signal(kind, SyntheticHeart.BeatTimes(40), RateHz, 40);
        double[] plain = Beats.Detector(kind, RateHz).Find(signal).Times();

        List<Beat> beats = Beats.Detector(kind, RateHz).Find([.. signal.Select(value => offset + (gain * value))]);

        Beats.AssertFound(plain.Within(5), beats, 1e-5);
    }

    [Theory]
    [InlineData("ECG", 32)]
    [InlineData("ECG", 45)]
    [InlineData("ECG", 130)]
    [InlineData("ECG", 180)]
    [InlineData("PPG", 38)]
    [InlineData("PPG", 130)]
    public void Slow_and_fast_hearts_are_followed(string kind, double beatsPerMinute)
    {
        double[] truth = SyntheticHeart.BeatTimes(60, beatsPerMinute);

        Beats.AssertFound(truth.Within(8), Beats.Detector(kind, RateHz).Find(Beats.Signal(kind, truth, RateHz, 60)), 0.04);
    }

    [Theory]
    [InlineData("ECG", 0.05)]
    [InlineData("ECG", 20)]
    [InlineData("PPG", 0.05)]
    [InlineData("PPG", 20)]
    public void A_sudden_change_of_gain_is_learnt_within_10_s(string kind, double gain)
    {
        double[] truth = SyntheticHeart.BeatTimes(60);
        double[] signal = [.. Beats.Signal(kind, truth, RateHz, 60).Select((value, i) => i < 30 * RateHz ? value : gain * value)];

        Beats.AssertFound(truth.Within(40), Beats.Detector(kind, RateHz).Find(signal), 0.04);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_minute_of_flat_signal_or_NaN_or_noise_gives_no_beats_and_they_return_within_10_s(string kind)
    {
        double[] truth = SyntheticHeart.BeatTimes(120);
        int count = (int)(60 * RateHz);
        double[][] faults =
        [
            new double[count], [.. Enumerable.Repeat(double.NaN, count)], [.. Enumerable.Repeat(1e9, count)],
            SyntheticHeart.Noise(count, 0.01), SyntheticHeart.Noise(count, 0.5), SyntheticHeart.Noise(count, 100),
        ];
        Assert.All(faults, fault =>
        {
            double[] signal = Beats.Signal(kind, truth, RateHz, 120);
            fault.CopyTo(signal, (int)(30 * RateHz));

            List<Beat> beats = Beats.Detector(kind, RateHz).Find(signal);

            Assert.Empty(beats.Times().Within(30.3, 89.5));
            Beats.AssertFound(truth.Within(100), beats, 0.04);
        });
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Hours_of_noise_of_several_kinds_give_no_beats(string kind)
    {
        double[] white = SyntheticHeart.Noise((int)(3600 * RateHz), 1);
        double sum = 0;
        double[] wandering = [.. white.Select(value => sum += value)];
        double[] flickering = [.. white.Select(value => Math.Round(value / 5))];
        double[] hum = [.. white.Select((value, i) => (0.01 * value) + Math.Sin(Math.Tau * 50.02 * i / RateHz))];

        double[] lamp = [.. white.Take(20_000).Select((value, i) => (0.01 * value) + Math.Sin(Math.Tau * 120 * i / RateHz))];

        Assert.All([white, wandering, flickering, hum, lamp], noise => Assert.Empty(Beats.Detector(kind, RateHz).Find(noise)));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void One_sample_that_is_not_finite_costs_no_beat(string kind)
    {
        double[] truth = SyntheticHeart.BeatTimes(40);
        double[] signal = Beats.Signal(kind, truth, RateHz, 40);
        (signal[0], signal[1500]) = (double.NaN, double.NaN);
        (signal[2000], signal[3000]) = (double.NegativeInfinity, double.MaxValue);

        Beats.AssertFound(truth.Within(5), Beats.Detector(kind, RateHz).Find(signal), 0.04);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Wild_input_of_any_length_gives_ordered_beats_inside_the_signal(string kind)
    {
        var random = new Random(2);
        for (int run = 0; run < 200; run++)
        {
            double rateHz = 50 + (600 * random.NextDouble()), seconds = run < 20 ? run * 0.01 : 12 * random.NextDouble();
            double[] signal = Beats.Signal(kind, SyntheticHeart.BeatTimes(seconds + 1, random.Next(30, 250)), rateHz, seconds);
            for (int spike = random.Next(6); spike > 0 && signal.Length > 0; spike--)
                signal[random.Next(signal.Length)] = BitConverter.Int64BitsToDouble(random.NextInt64());

            double[] times = Beats.Detector(kind, rateHz).Find(signal).Times();

            Assert.All(times, time => Assert.InRange(time, 0, seconds));
            Assert.All(times.Intervals(), interval => Assert.True(interval > 0.05));
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_running_detector_allocates_nothing(string kind)
    {
        double[] signal = Beats.Signal(kind, SyntheticHeart.BeatTimes(300), RateHz, 300);
        IBeatDetector detector = Beats.Detector(kind, RateHz);
        var beats = new List<Beat>(1000);
        detector.Process(signal, beats);

        long before = GC.GetAllocatedBytesForCurrentThread();
        detector.Process(signal, beats);

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [Theory]
    [InlineData("ECG", 49)]
    [InlineData("ECG", double.NaN)]
    [InlineData("PPG", 0)]
    [InlineData("PPG", 1e9)]
    public void A_useless_rate_is_refused_by_name(string kind, double rateHz) =>
        Assert.Throws<ArgumentOutOfRangeException>(nameof(rateHz), () => Beats.Detector(kind, rateHz));
}
