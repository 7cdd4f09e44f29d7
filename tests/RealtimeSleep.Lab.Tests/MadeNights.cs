using RealtimeSleep.Recordings;

namespace RealtimeSleep.Lab.Tests;

/// <summary>Recordings at 100 Hz whose wake has alpha and a fast heart, and whose sleep has delta and a slow one.</summary>
internal static class MadeNights
{
    public const int RateHz = 100;

    public static string[] Stages(int wake, int deep) => [.. Enumerable.Repeat("W", wake), .. Enumerable.Repeat("N3", deep)];

    public static double[] Eeg(string[] stages, int seed, double wakeHz = 10)
    {
        double[] samples = SyntheticHeart.Noise(stages.Length * 30 * RateHz, deviation: 4, seed);
        double background = 0;
        for (int i = 0; i < samples.Length; i++)
        {
            background = (0.9 * background) + samples[i];
            bool awake = stages[i / (30 * RateHz)] == "W";
            samples[i] = background + ((awake ? 15 : 50) * Math.Sin(2 * Math.PI * (awake ? wakeHz : 1.5) * i / RateHz));
        }

        return samples;
    }

    public static double[] Beats(string[] stages, int seed)
    {
        var random = new Random(seed);
        List<double> beats = [];
        for (double seconds = 0.5; seconds < (stages.Length * 30) - 0.5;)
        {
            beats.Add(seconds);
            seconds += (stages[(int)(seconds / 30)] == "W" ? 0.75 : 1) + (0.06 * random.NextDouble());
        }

        return [.. beats];
    }

    /// <summary>Writes <c>NAME.edf</c>, and its hypnogram beside it.</summary>
    public static string WriteNight(this TempFolder folder, string name, string[] stages, int seed, params string[] channels)
    {
        folder.Write($"{name}.stages.txt", string.Join('\n', stages));
        return folder.WriteEdf($"{name}.edf", [.. channels.Select((label, index) => (label, label == "ECG"
            ? SyntheticHeart.Ecg(Beats(stages, seed), RateHz, stages.Length * 30)
            : Eeg(stages, (10 * seed) + index)))]);
    }

    public static string WriteEdf(this TempFolder folder, string name, params (string Label, double[] Samples)[] channels)
    {
        EdfPlusSignal[] signals =
            [.. channels.Select(channel => new EdfPlusSignal(new RecordedChannel(channel.Label, "uV"), RateHz, -500, 500))];
        using var writer =
            new EdfPlusWriter(File.Create(folder.File(name)), signals, channels[0].Samples.Length / RateHz, use24Bits: true);
        foreach ((int index, (_, double[] samples)) in channels.Index())
            writer.Write(index, samples);
        return folder.File(name);
    }
}
