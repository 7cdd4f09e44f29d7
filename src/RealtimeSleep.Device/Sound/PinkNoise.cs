namespace RealtimeSleep.Device.Sound;

/// <summary>Noise with equal power in every octave: white noise through a ladder of alternating poles and zeros.</summary>
internal sealed class PinkNoise(Random random) : ISound
{
    // Full scale is then five SDs away, so the limit at ±1 is almost never met.
    public const double Rms = 0.2;

    // Each section falls 6 dB in one octave and is flat in the next, which averages 3 dB an octave.
    private static readonly double[] PoleHertz = [20, 80, 320, 1280, 5120];
    private static readonly double[] Poles = [.. PoleHertz.Select(Root)];
    private static readonly double[] Zeros = [.. PoleHertz.Select(hertz => Root(2 * hertz))];
    private static readonly double Gain = Rms / Math.Sqrt(PowerGain() / 3); // Uniform noise in ±1 has a variance of 1/3.

    private readonly double[] _state = new double[Poles.Length];

    public double Next() => Math.Clamp(Gain * Filter((2 * random.NextDouble()) - 1, _state), -1, 1);

    private static double Root(double hertz) => Math.Exp(-2 * Math.PI * hertz / ISound.SampleRate);

    private static double Filter(double sample, double[] state)
    {
        for (int section = 0; section < state.Length; section++)
        {
            double output = sample + state[section];
            state[section] = (Poles[section] * output) - (Zeros[section] * sample);
            sample = output;
        }

        return sample;
    }

    private static double PowerGain()
    {
        double[] state = new double[Poles.Length];
        return Enumerable.Range(0, ISound.SampleRate / 4).Sum(n => Math.Pow(Filter(n == 0 ? 1 : 0, state), 2));
    }
}
