using RealtimeSleep.Signals.Filters;
using static RealtimeSleep.Signals.Tests.KernelFixtures;

namespace RealtimeSleep.Signals.Tests.Filters;

public class ResamplerTests
{
    public static TheoryData<double, double> Rates => new()
    {
        { 100, 125 }, { 125, 100 }, { 128, 125 }, { 199.987, 125 }, { 256, 100 }, { 500, 125 }, { 1000.0 / 3, 125 },
        { 100.001, 100 }, { 2048, 125 }, { 4999.37, 100 }, { 5000, 125 },
    };

    [Theory, MemberData(nameof(Rates))]
    public void A_tone_in_the_pass_band_comes_out_whole_after_the_stated_delay(double inputHz, double outputHz)
    {
        foreach (double hz in new[] { 0.5, 10, 35, 0.42 * Math.Min(inputHz, outputHz) })
        {
            var resampler = new Resampler(inputHz, outputHz);
            double[] output = Run(resampler, Tone(hz, inputHz, (int)(3 * inputHz)));
            for (int i = (int)outputHz; i < output.Length; i++)
                Assert.Equal(Math.Sin(Math.Tau * hz * (i / outputHz - resampler.DelaySeconds)), output[i], 2e-4);
        }
    }

    [Theory]
    [InlineData(500, 100, 50.01)]
    [InlineData(500, 100, 60)]
    [InlineData(256, 125, 100)]
    [InlineData(499.73, 125, 120)]
    [InlineData(5000, 125, 2490)]
    public void A_tone_above_Nyquist_is_80_dB_down(double inputHz, double outputHz, double hz)
    {
        double[] output = Run(new Resampler(inputHz, outputHz), Tone(hz, inputHz, (int)(3 * inputHz)));
        Assert.InRange(output.Skip((int)outputHz).Max(Math.Abs), 0, 1e-4);
    }

    [Theory, MemberData(nameof(Rates))]
    public void Any_chunking_gives_the_same_bits_and_holds_nothing_back(double inputHz, double outputHz)
    {
        double[] input = Noise(9000, seed: 1);
        var resampler = new Resampler(inputHz, outputHz);
        double[] whole = Run(resampler, input);
        resampler.Reset();
        var random = new Random(2);
        var pieces = new List<double>();
        for (int done = 0; done < input.Length;)
        {
            int count = Math.Min(input.Length - done, random.Next(random.Next(20) == 0 ? 2500 : 8));
            pieces.AddRange(Run(resampler, input[done..(done += count)]));
            Assert.Equal(Math.Ceiling(done * outputHz / inputHz - 1e-9), pieces.Count, 0.1);
        }
        Assert.Equal(whole, pieces);
    }

    [Theory, MemberData(nameof(Rates))]
    public void A_large_offset_passes_exactly_from_the_first_sample_and_without_ripple_after_a_step(
        double inputHz, double outputHz)
    {
        var resampler = new Resampler(inputHz, outputHz);
        Assert.All(Run(resampler, [.. Enumerable.Repeat(-183_000.3, (int)inputHz)]), value => Assert.Equal(-183_000.3, value));
        double[] stepped = Run(resampler, [.. Enumerable.Repeat(50_000.0, (int)(2 * inputHz))]);
        Assert.All(stepped.Skip((int)outputHz), value => Assert.Equal(50_000, value, 1e-7));
    }

    [Fact]
    public void Equal_rates_pass_the_samples_through()
    {
        var resampler = new Resampler(125, 125);
        Assert.Equal(Noise(50, seed: 3), Run(resampler, Noise(50, seed: 3)));
        Assert.Equal(0, resampler.DelaySeconds);
    }

    [Fact]
    public void A_NaN_spoils_only_the_outputs_that_it_touches() =>
        Assert.All(
            Run(new Resampler(500, 125), [double.NaN, .. Noise(1000, seed: 4)])[125..], v => Assert.True(double.IsFinite(v)));

    [Theory]
    [InlineData(0)]
    [InlineData(double.NaN)]
    [InlineData(1e9)]
    public void An_impossible_rate_is_refused(double hz) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => new Resampler(hz, 125));

    [Fact]
    public void Processing_allocates_nothing()
    {
        var resampler = new Resampler(256, 125);
        double[] input = Noise(2560, seed: 5), output = new double[1250];
        Assert.Equal(0, AllocatedBytes(() => resampler.Process(input, output)));
    }

    private static double[] Run(Resampler resampler, double[] input)
    {
        var output = new double[resampler.MaxOutputCount(input.Length)];
        return output[..resampler.Process(input, output)];
    }
}
