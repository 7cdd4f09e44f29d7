using System.Numerics;
using System.Runtime.InteropServices;
using MathNet.Numerics.IntegralTransforms;
using RealtimeSleep.Monitoring.Events;

namespace RealtimeSleep.EndToEnd.Tests.Devices;

public class DeviceCommandTests
{
    private const int Rate = 44_100;

    [Fact]
    public async Task Its_wav_is_pink_noise_under_the_volume_that_fades_in_and_out_even_on_sigterm()
    {
        using DeviceRoom room = await DeviceRoom.StartAsync();
        ChildProcess speaker = await room.StartSpeakerAsync("--volume", "40");
        await room.Listener.PublishAsync(DeviceRoom.AlertTopic, Raise("a"));
        await Eventually.Until(() => new FileInfo(room.WavPath).Length > 5 * Rate * sizeof(short), "5 s of sound");
        speaker.Signal("TERM");
        Assert.Equal(0, await speaker.Exited());

        byte[] wav = File.ReadAllBytes(room.WavPath);
        double[] sound = [.. MemoryMarshal.Cast<byte, short>(wav.AsSpan(44)).ToArray().Select(sample => sample / 32767.0)];
        Assert.Equal((Rate, wav.Length - 44), (BitConverter.ToInt32(wav, 24), BitConverter.ToInt32(wav, 40)));
        Assert.InRange(sound.Max(Math.Abs), 0.2, 0.4);
        Assert.InRange(Rms(sound[Rate..^(2 * Rate)]), 0.07, 0.09);
        Assert.All([sound[..(Rate / 100)], sound[^(Rate / 100)..]], edge => Assert.InRange(edge.Max(Math.Abs), 0, 0.0002));
        Assert.InRange(Rms(sound[..Rate]) / 0.08, 0.45, 0.75); // A raised cosine has an RMS of 0.61.

        Complex[] spectrum = [.. sound[Rate..(Rate + (1 << 17))].Select(sample => new Complex(sample, 0))];
        Fourier.Forward(spectrum);
        double Octave(int hertz) =>
            spectrum.Skip(hertz * (1 << 17) / Rate).Take(hertz * (1 << 17) / Rate).Sum(bin => Math.Pow(bin.Magnitude, 2));
        Assert.InRange(10 * Math.Log10(Octave(200) / Octave(3200)), -1.5, 1.5); // White noise would give −12 dB.
    }

    [Fact]
    public async Task It_ignores_retained_and_repeated_alerts_and_stops_when_the_monitor_falls_silent()
    {
        using DeviceRoom room = await DeviceRoom.StartAsync();
        await room.Listener.PublishAsync(DeviceRoom.AlertTopic, Raise("retained", AlertReason.Risk), retain: true);
        ChildProcess speaker = await room.StartSpeakerAsync("--sound", "pacer", "--silence", "1");

        await room.Listener.PublishAsync(DeviceRoom.AlertTopic, Raise("a"));
        await Eventually.Until(() => speaker.OutputLines.Count == 2, "the silence to stop it");
        await room.Listener.PublishAsync(DeviceRoom.AlertTopic, Raise("a"));
        speaker.Signal("TERM");

        Assert.Equal(0, await speaker.Exited());
        Assert.Equal(
            ["On: the wearer is tense.", "Off: the monitor fell silent."], speaker.OutputLines.Select(line => line[9..]));
    }

    private static string Raise(string id, AlertReason reason = AlertReason.Arousal) =>
        new AlertEvent(60, AlertState.Raised, reason, id).ToJson();

    private static double Rms(double[] samples) => Math.Sqrt(samples.Average(sample => sample * sample));
}
