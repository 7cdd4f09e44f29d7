namespace RealtimeSleep.TestSupport;

/// <summary>ECG and PPG whose beat times are known exactly.</summary>
public static class SyntheticHeart
{
    /// <summary>Beat times whose intervals swing by 5 % with the breath, from 0.5 s to 0.3 s before the end.</summary>
    public static double[] BeatTimes(double seconds, double beatsPerMinute = 66)
    {
        List<double> times = [];
        for (double time = 0.5; time < seconds - 0.3; time += 60 / beatsPerMinute * (1 + (0.05 * Math.Sin(1.57 * time))))
            times.Add(time);
        return [.. times];
    }

    /// <summary>P, Q, R, S and T waves with R at 1, and a little noise.</summary>
    public static double[] Ecg(
        double[] beats, double rateHz, double seconds, double tHeight = 0.3, double tWidthSeconds = 0.04) =>
        Waves(beats, rateHz, seconds,
            [(-0.16, 0.025, 0.12), (-0.03, 0.008, -0.1), (0, 0.01, 1), (0.03, 0.008, -0.2), (0.26, tWidthSeconds, tHeight)]);

    /// <summary>A fast upstroke, a slow fall and a dicrotic wave, of height about 1, and a little noise.</summary>
    public static double[] Ppg(double[] beats, double rateHz, double seconds) =>
        Waves(beats, rateHz, seconds, [(0.06, 0.06, 0.8), (0.16, 0.09, 0.5), (0.38, 0.11, 0.35)]);

    /// <summary>Gaussian noise.</summary>
    public static double[] Noise(int count, double deviation, int seed = 1)
    {
        var random = new Random(seed);
        double[] noise = new double[count];
        for (int i = 0; i < count; i++)
            noise[i] = deviation * Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
        return noise;
    }

    private static double[] Waves(
        double[] beats, double rateHz, double seconds, (double Delay, double Width, double Height)[] waves)
    {
        double[] signal = Noise((int)(seconds * rateHz), 0.005);
        foreach (double beat in beats)
        {
            foreach ((double delay, double width, double height) in waves)
            {
                int end = Math.Min(signal.Length, (int)((beat + delay + (5 * width)) * rateHz) + 1);
                for (int i = Math.Max(0, (int)((beat + delay - (5 * width)) * rateHz)); i < end; i++)
                    signal[i] += height * Math.Exp(-0.5 * Math.Pow(((i / rateHz) - beat - delay) / width, 2));
            }
        }

        return signal;
    }
}
