using System.Runtime.InteropServices;
using System.Text.Json;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using RealtimeSleep.Signals.Filters;
using RealtimeSleep.Tooling;

namespace RealtimeSleep.Lab.Tests.Fingerprints;

/// <summary>
/// EEG and BOLD files with a known link. The BOLD signal is planted by filters, not by the wavelets under test.
/// </summary>
internal static class ScanFixture
{
    public const int RateHz = 200;

    public static async Task<(int Code, string Output, string Errors)> Run(params string[] arguments)
    {
        using StringWriter output = new(), errors = new();
        return (await Program.Tool.RunAsync(arguments, new Terminal(output, errors)), output.ToString(), errors.ToString());
    }

    public static async Task<JsonElement> Fit(params string[] arguments)
    {
        (int code, string output, string errors) = await Run(["fingerprint", .. arguments, "--json"]);
        Assert.True(code == 0, errors);
        return JsonElement.Parse(output);
    }

    public static double[] Noise(int count, int seed, double sd = 1) => [.. Normal.Samples(new Random(seed), 0, sd).Take(count)];

    /// <summary>A BrainVision recording in µV, with a marker R128 at each of the given times.</summary>
    public static string WriteEeg(
        TempFolder folder, (string Label, double[] Samples)[] channels, params IEnumerable<double> markerSeconds)
    {
        float[] samples =
            [.. channels[0].Samples.SelectMany((_, index) => channels.Select(channel => (float)channel.Samples[index]))];
        File.WriteAllBytes(folder.File("scan.eeg"), MemoryMarshal.AsBytes(samples.AsSpan()));
        folder.Write("scan.vmrk", "Brain Vision Data Exchange Marker File, Version 1.0\n[Marker Infos]\n"
            + string.Concat(
                markerSeconds.Select((seconds, index) => $"Mk{index + 1}=Response,R128,{seconds * RateHz + 1:0},1,0\n")));
        return folder.Write("scan.vhdr", $"""
            Brain Vision Data Exchange Header File Version 1.0
            [Common Infos]
            DataFile=scan.eeg
            MarkerFile=scan.vmrk
            DataFormat=BINARY
            DataOrientation=MULTIPLEXED
            NumberOfChannels={channels.Length}
            SamplingInterval={1_000_000 / RateHz}
            [Binary Infos]
            BinaryFormat=IEEE_FLOAT_32
            [Channel Infos]
            {string.Concat(channels.Select((channel, index) => $"Ch{index + 1}={channel.Label},,1,µV\n"))}
            """);
    }

    /// <summary>A band's power through a double-gamma response, in SDs, at the given times.</summary>
    public static double[] Plant(
        double[] eeg, double rateHz, (double Low, double High) bandHz, double delaySeconds, IEnumerable<double> seconds)
    {
        double[] band = [.. eeg];
        for (int pass = 0; pass < 2; pass++)
        {
            IirFilter.BandPass(4, bandHz.Low, bandHz.High, rateHz).Process(band);
            Array.Reverse(band);
        }

        double mean = band.Average(value => value * value), scale = delaySeconds / 6;
        double[] response =
        [
            .. Enumerable.Range(0, (int)(32 * rateHz))
                .Select(lag => Gamma.PDF(6, 1 / scale, lag / rateHz) - Gamma.PDF(16, 1 / scale, lag / rateHz) / (6 * scale)),
        ];
        return InSds(seconds.Select(time => (int)(time * rateHz))
            .Select(now =>
                response.Take(now + 1).Select((weight, lag) => weight * (band[now - lag] * band[now - lag] - mean)).Sum()));
    }

    public static double[] InSds(IEnumerable<double> series)
    {
        double[] values = [.. series];
        (double mean, double sd) = values.MeanStandardDeviation();
        return [.. values.Select(value => (value - mean) / sd)];
    }

    public static string WriteBold(TempFolder folder, IEnumerable<double> values) =>
        folder.Write("bold.csv", $"DMN\n{string.Join('\n', values)}\n");

    public static (string Channel, string Band, int Delay) Strongest(this JsonElement result)
    {
        JsonElement weight = result.GetProperty("weights")[0];
        return (weight.GetProperty("channel").GetString(), weight.GetProperty("band").GetString(),
            weight.GetProperty("delaySeconds").GetInt32());
    }

    public static double Nmse(this JsonElement result) => result.GetProperty("nmse").GetDouble();
}
