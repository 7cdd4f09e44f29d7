using MathNet.Numerics.Interpolation;
using RealtimeSleep.Signals.Modes;
using static RealtimeSleep.Signals.Tests.KernelFixtures;

namespace RealtimeSleep.Signals.Tests.Modes;

public class EmpiricalModesTests
{
    [Fact]
    public void Modes_and_residue_add_up_to_the_series()
    {
        for (int seed = 0; seed < 30; seed++)
        {
            double[] series = [.. RunningSum(Noise(4 + 29 * seed, seed)).Select(value => Math.Round(value, seed % 3))];
            var modes = new EmpiricalModes(series.Length);
            modes.Decompose(series);
            Assert.True(seed < 2 || modes.Count > 1);
            for (int i = 0; i < series.Length; i++)
                Assert.Equal(series[i], modes.Residue[i] + Enumerable.Range(0, modes.Count).Sum(mode => modes[mode][i]), 1e-9);
        }
    }

    [Fact]
    public void Two_tones_come_apart_with_their_powers()
    {
        double[] alpha = Tone(10.3, 125, 3750, amplitude: 10), delta = Tone(1.7, 125, 3750, amplitude: 30);
        var modes = new EmpiricalModes(3750);
        modes.Decompose([.. alpha.Zip(delta, (a, d) => a + d + 500)]);
        for (int i = 250; i < 3500; i++)
        {
            Assert.Equal(alpha[i], modes[0][i], 1.0);
            Assert.Equal(delta[i], modes[1][i], 1.5);
        }
        AssertRelative(100, modes.EnvelopePower(125, 8, 13), 0.05);
        AssertRelative(900, modes.EnvelopePower(125, 0.5, 4), 0.05);
        Assert.Equal(0, modes.EnvelopePower(125, 20, 30));
    }

    [Fact]
    public void The_envelope_is_the_natural_spline_through_the_peaks()
    {
        double[] series = [0, 3, 1, 0, 5, 5, 5, 1, 2, 0, 1, 4], envelope = new double[12];
        Assert.True(new SplineEnvelope(12).TryTrace(series, sign: 1, envelope));
        CubicSpline spline = CubicSpline.InterpolateNaturalSorted([0, 1, 5, 8, 11], [3, 3, 5, 2, 4]);
        Assert.All(Enumerable.Range(0, 12), t => Assert.Equal(spline.Interpolate(t), envelope[t], 1e-12));
    }

    [Fact]
    public void A_trend_and_a_broken_series_have_no_modes()
    {
        var modes = new EmpiricalModes(100);
        modes.Decompose([.. Enumerable.Range(0, 100).Select(i => (double)i * i)]);
        Assert.Equal((0, 0), (modes.Count, modes.EnvelopePower(100, 0, 50)));
        modes.Decompose([.. Noise(99, seed: 1), double.NaN]);
        Assert.Equal((0, double.NaN), (modes.Count, modes.EnvelopePower(100, 0, 50)));
    }

    [Fact]
    public void Decomposing_allocates_nothing()
    {
        var modes = new EmpiricalModes(500);
        double[] noise = Noise(500, seed: 2);
        Assert.Equal(0, AllocatedBytes(() => modes.Decompose(noise)));
    }
}
