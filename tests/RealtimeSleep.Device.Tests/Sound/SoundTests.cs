using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;
using RealtimeSleep.Device.Sound;

namespace RealtimeSleep.Device.Tests.Sound;

public class SoundTests
{
    private const int Rate = ISound.SampleRate;

    [Fact]
    public void Pink_noise_has_the_same_power_in_every_octave()
    {
        const int length = 1 << 20;
        var noise = new PinkNoise(new Random(1));
        Complex[] spectrum = Generate.Map(new double[length], _ => new Complex(noise.Next(), 0));
        Assert.Equal(PinkNoise.Rms, Math.Sqrt(spectrum.Average(sample => sample.MagnitudeSquared())), 0.005);

        Fourier.Forward(spectrum);
        int Bin(double hertz) => (int)(hertz * length / Rate);
        double[] decibels = [.. Enumerable.Range(0, 8).Select(octave => 50 * Math.Pow(2, octave))
            .Select(from => 10 * Math.Log10(spectrum[Bin(from)..Bin(2 * from)].Sum(bin => bin.MagnitudeSquared())))];
        Assert.InRange(decibels.Max() - decibels.Min(), 0, 1);
    }

    [Fact]
    public void The_pacer_slows_from_ten_to_six_breaths_a_minute_and_breathes_out_for_longer()
    {
        var pacer = new BreathingPacer(new Steady());
        List<double> peaks = [], troughs = [0];
        double last = 0;
        for (int n = 0; n < 200 * Rate; n++)
        {
            double level = pacer.Next();
            bool rising = troughs.Count > peaks.Count;
            if (n > 0 && (rising ? level < last : level > last))
                (rising ? peaks : troughs).Add((double)n / Rate);
            last = level;
        }

        double[] breathSeconds = [.. troughs.Zip(troughs.Skip(1), (from, to) => to - from)];
        Assert.Equal(6, breathSeconds[0], 0.1);
        Assert.All(breathSeconds[^5..], seconds => Assert.Equal(10, seconds, 0.001));
        Assert.All(breathSeconds.Zip(breathSeconds.Skip(1)), pair => Assert.True(pair.Second > pair.First - 0.001));
        Assert.Equal(4, peaks[troughs.Count - 2] - troughs[^2], 0.001);
    }

    [Fact]
    public void Fades_never_jump_or_pass_the_volume_however_they_are_reversed()
    {
        var random = new Random(1);
        var fader = new Fader(new Steady(), volume: 0.5);
        List<short> samples = [0];
        foreach (bool on in (bool[])[true, true, .. random.GetItems([true, false], 50), false, false])
        {
            short[] block = new short[random.Next(Rate / 2, Rate)];
            fader.Render(block, on, TimeSpan.FromSeconds(1));
            samples.AddRange(block);
        }

        Assert.Equal((0, short.MaxValue / 2, 0), (samples.Min(), samples.Max(), samples[^1]));
        Assert.Equal(1, samples.Zip(samples.Skip(1), (a, b) => Math.Abs(a - b)).Max());
        Assert.True(fader.IsSilent);
    }
}
