using System.Diagnostics;
using System.Text.Json;
using RealtimeSleep.Recordings;
using RealtimeSleep.Signals.Entropy;
using RealtimeSleep.Signals.Filters;
using RealtimeSleep.Signals.Heart;
using RealtimeSleep.Signals.Markers;
using RealtimeSleep.Signals.Spectra;

namespace RealtimeSleep.Benchmarks.Kernels;

/// <summary>
/// Our half of tests/peers/compare_peers.py: a line of JSON for each kernel, with the samples that it read, what it found and
/// how long it took. The script gives the same samples to the peers, and times them by the same rule.
/// </summary>
internal static class PeerKernels
{
    private const int Rounds = 9;
    private const double RoundSeconds = 0.1;

    // Long enough for the JIT to have finished optimising.
    private const double WarmUpSeconds = 1;

    public static async Task<int> RunAsync(string[] args)
    {
        try
        {
            if (args is not [var eegPath, var ecgPath])
                throw new RecordingException("Give two recordings, whose first channels are EEG and ECG.");
            double[] epoch = Epoch(eegPath), window = epoch[..WindowAnalyzer.WindowSamples];
            (double[] ecg, double ecgHz) = FirstChannel(ecgPath);
            var welch = new Welch(125, 62, 125);
            Report("FuzzEn", window, 125, () => [FuzzyEntropy.Compute(window, WindowAnalyzer.FuzzEnDelay)]);
            Report("SampEn", epoch, 125, () => [TemplateEntropy.Sample(epoch)]);
            Report("ApEn", epoch, 125, () => [TemplateEntropy.Approximate(epoch)]);
            Report("Welch", window, 125, () => [.. welch.Density(window)]);
            Report("Beats", ecg, ecgHz, () => BeatSeconds(ecg, ecgHz));
            return 0;
        }
        catch (RecordingException error)
        {
            await Console.Error.WriteLineAsync(error.Message);
            return 1;
        }
    }

    private static double[] BeatSeconds(double[] ecg, double rateHz)
    {
        List<Beat> beats = [];
        var detector = new EcgBeatDetector(rateHz);
        detector.Process(ecg, beats);
        detector.Complete(beats);
        return [.. beats.Select(beat => beat.Seconds)];
    }

    private static void Report(string work, double[] samples, double rateHz, Func<double[]> kernel)
    {
        SecondsPerCall(kernel, WarmUpSeconds);
        double seconds =
            Enumerable.Range(0, Rounds).Select(_ => SecondsPerCall(kernel, RoundSeconds)).Order().ElementAt(Rounds / 2);
        Console.WriteLine(JsonSerializer.Serialize(new { work, seconds, rateHz, values = kernel(), samples }));
    }

    private static double SecondsPerCall(Func<double[]> kernel, double forSeconds)
    {
        var clock = Stopwatch.StartNew();
        int calls = 0;
        for (; clock.Elapsed.TotalSeconds < forSeconds; calls++)
            kernel();
        return clock.Elapsed.TotalSeconds / calls;
    }

    /// <summary>Seconds 10 to 40, as the monitor filters them.</summary>
    private static double[] Epoch(string path)
    {
        (double[] raw, double rateHz) = FirstChannel(path);
        var resampler = new Resampler(rateHz, 125);
        var samples = new double[resampler.MaxOutputCount(raw.Length)];
        IirFilter.BandPass(4, 1, 35, 125).Process(samples.AsSpan(0, resampler.Process(raw, samples)));
        return samples.Length >= 5000 ? samples[1250..5000] : throw new RecordingException($"{path}: give at least 40 s of EEG.");
    }

    private static (double[] Samples, double RateHz) FirstChannel(string path)
    {
        using var recording = Recording.Open(path);
        RecordedStream stream = recording.Streams[0];
        return (
            [.. recording.ReadBlocks().Where(block => block.StreamIndex == 0)
                .SelectMany(block => block.Values.ToArray().Where((_, index) => index % stream.Channels.Count == 0))],
            stream.RateHz);
    }
}
