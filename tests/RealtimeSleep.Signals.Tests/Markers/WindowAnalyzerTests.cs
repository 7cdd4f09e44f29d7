using System.Text.Json;
using RealtimeSleep.Signals.Markers;
using static RealtimeSleep.Signals.Tests.KernelFixtures;

namespace RealtimeSleep.Signals.Tests.Markers;

public class WindowAnalyzerTests
{
    private readonly WindowAnalyzer _analyzer = new();

    [Fact]
    public void Real_windows_match_SciPy_and_EntropyHub()
    {
        foreach (JsonElement window in Reference("windows"))
        {
            WindowMarkers markers = _analyzer.Analyze(window.Numbers("microvolts"));
            AssertBands(window.GetProperty("bandPower"), markers.Power);
            AssertBands(window.GetProperty("spectralEntropy"), markers.Entropy);
            AssertRelative(window.Number("totalPower"), markers.TotalPower, 1e-9);
            AssertRelative(window.Number("fuzzEn"), markers.FuzzEn, 1e-5);
        }
    }

    [Fact]
    public void A_tone_puts_its_power_in_its_band_and_lowers_that_bands_entropy()
    {
        WindowMarkers tone = _analyzer.Analyze(Tone(10, 125, 625, amplitude: 20));
        Assert.Equal(200, tone.Power.Alpha, 1e-6);
        Assert.Equal(200, tone.TotalPower, 1e-6);
        Assert.InRange(tone.Entropy.Alpha, 0, 0.5);
        Assert.InRange(_analyzer.Analyze(Noise(625, seed: 1)).Entropy.Alpha, 0.8, 1);
    }

    [Fact]
    public void A_window_without_signal_has_no_entropies_and_leaves_no_trace()
    {
        WindowMarkers before = _analyzer.Analyze(Noise(625, seed: 2));
        WindowMarkers flat = _analyzer.Analyze(new double[625]);
        Assert.Equal((0, double.NaN, double.NaN), (flat.TotalPower, flat.FuzzEn, flat.Entropy.Theta));
        Assert.Equal(double.NaN, _analyzer.Analyze([.. Noise(624, seed: 3), double.NaN]).FuzzEn);
        Assert.Equal(before, _analyzer.Analyze(Noise(625, seed: 2)));
    }

    [Fact]
    public void The_windows_place_in_memory_changes_no_bit()
    {
        double[] window = Noise(625, seed: 4);
        WindowMarkers expected = _analyzer.Analyze(window);
        for (int shift = 1; shift < 9; shift++)
            Assert.Equal(expected, new WindowAnalyzer().Analyze(new double[shift].Concat(window).ToArray().AsSpan(shift)));
    }

    [Fact]
    public void Another_length_is_refused() =>
        Assert.Throws<ArgumentOutOfRangeException>(() => _analyzer.Analyze(new double[624]));

    [Fact]
    public void A_window_allocates_nothing()
    {
        double[] window = Noise(625, seed: 5);
        Assert.Equal(0, AllocatedBytes(() => _analyzer.Analyze(window)));
    }

    private static void AssertBands(JsonElement expected, BandValues actual)
    {
        AssertRelative(expected.Number("delta"), actual.Delta, 1e-9);
        AssertRelative(expected.Number("theta"), actual.Theta, 1e-9);
        AssertRelative(expected.Number("alpha"), actual.Alpha, 1e-9);
        AssertRelative(expected.Number("beta"), actual.Beta, 1e-9);
    }
}
