using RealtimeSleep.Lsl;

namespace RealtimeSleep.Monitoring.Tests.Sources.Live;

/// <summary>
/// Signals with known answers, in µV, by time in seconds: the right has four times the alpha power of the left.
/// </summary>
internal static class Wearer
{
    public const double Bpm = 72;

    public static double Left(double t) => Eeg(t, 10);

    public static double Right(double t) => Eeg(t, 20);

    public static double Elsewhere(double t) => Eeg(t, 45);

    public static double Ecg(double t) =>
        (1000 * Bump(t, 0.3, 0.012)) - (200 * Bump(t, 0.335, 0.012)) + (250 * Bump(t, 0.56, 0.05));

    public static double Ppg(double t) => 200_000 + (900 * Bump(t, 0.3, 0.09)) + (300 * Bump(t, 0.55, 0.08));

    /// <summary>The interval in seconds that ends near this time. Breathing varies it a little.</summary>
    public static double Interval(double t) => (60 / Bpm) + (0.012 * Wave(t, 0.25));

    public static StreamInfo Stream(string name, string type, double rateHz, string unit, params string[] labels) =>
        new(name, type, labels.Length, rateHz) { Channels = [.. labels.Select(label => new ChannelInfo(label, unit))] };

    public static Sender Headband(string name = "Band", double rateHz = 256) =>
        new(Stream(name, "EEG", rateHz, "microvolts", "F3", "F4"), t => [Left(t), Right(t)]);

    public static Sender Strap(string name = "Strap") => new(Stream(name, "ECG", 130, "microvolts", "ECG"), t => [Ecg(t)]);

    private static double Eeg(double t, double alpha) =>
        (alpha * Wave(t, 10)) + (6 * Wave(t, 2.3)) + (3 * Wave(t, 5.7)) + (2 * Wave(t, 18.1));

    private static double Wave(double t, double hz) => Math.Sin(2 * Math.PI * hz * t);

    private static double Bump(double t, double at, double width) =>
        Math.Exp(-0.5 * Math.Pow(((t % (60 / Bpm)) - at) / width, 2));
}
