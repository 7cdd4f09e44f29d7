using MathNet.Numerics.Distributions;
using RealtimeSleep.Monitoring.Fingerprints;
using RealtimeSleep.Monitoring.Timing;

namespace RealtimeSleep.Monitoring.Tests.Fingerprints;

public class RegressorStreamTests
{
    [Theory]
    [InlineData(2, 0)]
    [InlineData(6, 1)]
    [InlineData(10, 2)]
    [InlineData(20, 3)]
    public void A_tone_has_its_power_in_its_band_and_its_frequency_as_RMSF(double hz, int band)
    {
        double[] power = Settled(FingerprintSet.Lc, Tone(hz));
        Assert.InRange(power[band] / power.Sum(), 0.9, 1);
        Assert.Equal(
            4 * Settled(FingerprintSet.Tp, Tone(hz))[0], Settled(FingerprintSet.Tp, t => 2 * Tone(hz)(t) - 183_000)[0], 1e-3);

        // Wavelets of a set number of cycles widen with frequency, which lifts the mean a little.
        Assert.InRange(Settled(FingerprintSet.Rmsf, Tone(hz))[0], hz, 1.07 * hz);
    }

    [Fact]
    public void White_noise_has_its_density_in_every_band()
    {
        var random = new Random(1);
        var stream = new RegressorStream(Layout(FingerprintSet.Lc, 1));
        double[][] frames =
        [
            .. Enumerable.Range(0, 900).Where(second => stream.Add(Second(second, 200, _ => Normal.Sample(random, 0, 10))))
                .Select(_ => Canonical(stream, 4)),
        ];
        Assert.All(Enumerable.Range(0, 4), band => Assert.Equal(1, frames.Average(frame => frame[band]), 0.08));
    }

    [Fact]
    public void Coherency_follows_the_lag_between_channels_and_ignores_what_they_share_at_once()
    {
        double Lagging(double t) => Tone(10)(t - 0.025);
        double Scaled(double t) => 3 * Tone(10)(t);
        double[] pairs = Settled(FingerprintSet.Ipc, Tone(10), Lagging, Scaled);
        double[] nodes = Settled(FingerprintSet.Wnd, Tone(10), Lagging, Scaled);
        Assert.Equal([1, 0, -1], new[] { pairs[2], pairs[6], pairs[10] }, (a, b) => Math.Abs(a - b) < 0.01);
        Assert.Equal([1, -2, 1], new[] { nodes[2], nodes[6], nodes[10] }, (a, b) => Math.Abs(a - b) < 0.02);
    }

    [Theory]
    [InlineData(99)]
    [InlineData(100)]
    [InlineData(101)]
    [InlineData(256)]
    [InlineData(5000)]
    public void A_burst_peaks_after_each_responses_delay_and_the_stated_lag_at_any_rate(int rateHz)
    {
        double Burst(double t) => Tone(20)(t) * (0.001 + Math.Exp(-Math.Pow((t - 40) / 0.2, 2)));
        var stream = new RegressorStream(Layout(FingerprintSet.Tp, 1));
        var frames = (
            from second in Enumerable.Range(0, 60)
            where stream.Add(Second(second, rateHz, Burst))
            from ago in Enumerable.Range(0, 4)
            select (Time: second + 1 - RegressorStream.DelaySeconds - ago / 4.0,
                Values: Enumerable.Range(0, 6).Select(r => stream.Read(r, ago)).ToArray())
        ).ToList();
        foreach ((int index, Hrf hrf) in Hrf.Family.Index())
            Assert.Equal(40 + hrf.DelaySeconds * 5 / 6.0, frames.MaxBy(frame => frame.Values[index]).Time, 0.13);
    }

    [Fact]
    public void Each_response_is_the_canonical_double_gamma_scaled()
    {
        Assert.Equal([2, 4, 5, 6, 8, 10], Hrf.Family.Select(hrf => hrf.DelaySeconds));
        foreach (Hrf hrf in Hrf.Family)
        {
            double rate = 6.0 / hrf.DelaySeconds;
            double[] expected =
                [.. Enumerable.Range(0, 128).Select(i => Gamma.PDF(6, rate, i / 4.0) - Gamma.PDF(16, rate, i / 4.0) * rate / 6)];
            Assert.Equal(
                expected.Select(value => value / expected.Sum()), hrf.Reversed.Reverse(), (a, b) => Math.Abs(a - b) < 1e-12);
        }
    }

    [Theory]
    [InlineData("missing")]
    [InlineData("gap")]
    [InlineData("flat")]
    [InlineData("artefact")]
    public void After_a_fault_it_gives_nothing_for_a_while_and_then_no_trace_of_it(string fault)
    {
        var stream = new RegressorStream(Layout(FingerprintSet.Tp, 1));
        EegBlock At(int second) => (second, fault) switch
        {
            (30, "missing") => null,
            (30, "flat") => Second(second, 100, _ => 7),
            (30, "artefact") => Second(second, 100, t => 100 * Tone(10)(t)),
            _ => Second(
                second, 100, t => Tone(10)(t) * (second > 30 ? 1 : 9)) with
            { FollowsGap = fault == "gap" && second == 31 },
        };
        int[] known = [.. Enumerable.Range(0, 52).Where(second => stream.Add(At(second)))];
        Assert.Equal([.. Enumerable.Range(20, fault == "gap" ? 11 : 10), 51], known);
        Assert.Equal(1, Canonical(stream, 1)[0] / Settled(FingerprintSet.Tp, Tone(10))[0], 0.001);
    }

    [Fact]
    public void Channels_that_were_not_asked_of_the_source_are_named()
    {
        var stream = new RegressorStream(Layout(FingerprintSet.Tp, 2));
        Assert.Contains("C1, C2", Assert.Throws<MonitorException>(() => stream.Add(Second(0, 100, Tone(10)))).Message);
    }

    private static Func<double, double> Tone(double hz) => seconds => 10 * Math.Sin(Math.Tau * hz * seconds);

    private static RegressorLayout Layout(FingerprintSet set, int channels) =>
        new(set, [.. Enumerable.Range(1, channels).Select(n => $"C{n}")]);

    private static EegBlock Second(int second, int rateHz, params Func<double, double>[] signals)
    {
        EegChannel[] channels =
            [.. signals.Select(
                at => new EegChannel("C", Enumerable.Range(0, rateHz).Select(i => at(second + (double)i / rateHz)).ToArray()))];
        return new EegBlock(rateHz, channels[0], null, FollowsGap: false) { Extra = channels };
    }

    /// <summary>Each feature through the canonical response.</summary>
    private static double[] Canonical(RegressorStream stream, int features) =>
        [.. Enumerable.Range(0, features).Select(feature => stream.Read(6 * feature + 3))];

    private static double[] Settled(FingerprintSet set, params Func<double, double>[] signals)
    {
        RegressorLayout layout = Layout(set, signals.Length);
        var stream = new RegressorStream(layout);
        for (int second = 0; second < 45; second++)
            stream.Add(Second(second, 250, signals));
        return Canonical(stream, layout.Features.Length);
    }
}
