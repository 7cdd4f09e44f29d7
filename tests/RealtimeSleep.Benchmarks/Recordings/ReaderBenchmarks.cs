using BenchmarkDotNet.Attributes;
using RealtimeSleep.Recordings;

namespace RealtimeSleep.Benchmarks.Recordings;

/// <summary>Opening and reading one hour of three channels at 500 Hz.</summary>
[MemoryDiagnoser]
public class ReaderBenchmarks
{
    private const int RateHz = 500;
    private const int Seconds = 3600;

    private readonly string _path = Path.Combine(Path.GetTempPath(), Path.GetRandomFileName());

    [Params("EDF", "XDF", "CSV")]
    public string Format { get; set; }

    [GlobalSetup]
    public void WriteFile()
    {
        var random = new Random(1);
        RecordedChannel[] channels = [new("F3", "uV"), new("F4", "uV"), new("ECG", "uV")];
        double[] values = [.. Enumerable.Range(0, 3 * RateHz).Select(_ => Math.Round((random.NextDouble() - 0.5) * 200, 3))];
        using var output = File.Create(_path);
        using var edf = Format == "EDF"
            ? new EdfPlusWriter(output, [.. channels.Select(c => new EdfPlusSignal(c, RateHz, -100, 100))], Seconds)
            : null;
        using var xdf = Format == "XDF" ? new XdfWriter(output) : null;
        using var csv = Format == "CSV" ? new StreamWriter(output) : null;
        xdf?.AddStream(new RecordedStream("Band", "EEG", "", RateHz, channels));
        csv?.WriteLine("time,F3,F4,ECG");
        for (int second = 0; second < Seconds; second++)
        {
            double[] stamps = [.. Enumerable.Range(second * RateHz, RateHz).Select(i => (double)i / RateHz)];
            xdf?.Write(0, stamps, values);
            for (int channel = 0; channel < channels.Length; channel++)
                edf?.Write(channel, values.AsSpan(channel * RateHz, RateHz));
            for (int i = 0; i < RateHz; i++)
                csv?.WriteLine($"{stamps[i]:0.000},{values[3 * i]},{values[(3 * i) + 1]},{values[(3 * i) + 2]}");
        }
    }

    [Benchmark]
    public int ReadOneHour()
    {
        using var recording = Recording.Open(_path);
        return recording.ReadBlocks().Sum(block => block.Timestamps.Length);
    }

    [GlobalCleanup]
    public void DeleteFile() => File.Delete(_path);
}
