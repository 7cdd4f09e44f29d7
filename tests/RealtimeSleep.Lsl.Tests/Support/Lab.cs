using System.Globalization;
using System.Text.Json;

namespace RealtimeSleep.Lsl.Tests.Support;

/// <summary>Settings and steps that the tests share. Each test has its own ports and session, so none sees another.</summary>
internal static class Lab
{
    /// <summary>liblsl takes its settings once in a process, so its tests share these and use unique stream names.</summary>
    public static LslSettings Shared { get; } = Isolated();

    public static CancellationToken Deadline => new CancellationTokenSource(Eventually.Deadline).Token;

    public static LslSettings Isolated()
    {
        int port = 20_000 + (40 * Random.Shared.Next(300));
        return new LslSettings { DiscoveryPort = port, BasePort = port + 1, SessionId = UniqueName() };
    }

    public static string UniqueName() => $"t{Guid.NewGuid():N}";

    public static StreamInfo Stream(ChannelFormat format = ChannelFormat.Real32, int channels = 2, double rateHz = 100) =>
        new(UniqueName(), "EEG", channels, rateHz, format) { SourceId = "device" };

    public static async Task<StreamInfo> Find(this LslClient client, string name)
    {
        CancellationToken deadline = Deadline;
        while (true)
        {
            if (await client.ResolveAsync($"name='{name}'", cancel: deadline) is [var stream, ..])
                return stream;
        }
    }

    public static async Task<Samples> Read(this StreamInlet inlet, int count)
    {
        var samples = new Samples();
        CancellationToken deadline = Deadline;
        while (samples.Timestamps.Count < count)
            samples.Add(await inlet.ReadAsync(deadline));
        return samples;
    }

    /// <summary>Starts lslpeer.py, which drives a real liblsl.</summary>
    public static ChildProcess Peer(LslSettings settings, string arguments) => new(
        Prerequisites.Program("python3"),
        [
            Prerequisites.Shared("lsl/lslpeer.py"), .. arguments.Split(' '),
            "--session", settings.SessionId, "--port", settings.DiscoveryPort.ToString(CultureInfo.InvariantCulture),
        ],
        new Dictionary<string, string> { ["LIBLSL"] = Prerequisites.Liblsl() });

    public static byte[] Capture(string path) => File.ReadAllBytes(Prerequisites.Shared($"lsl/captures/{path}"));

    public static JsonElement Expected(string folder) => JsonElement.Parse(Capture($"{folder}/expected.json"));
}

/// <summary>Blocks, copied and joined.</summary>
internal sealed class Samples
{
    public List<double> Timestamps { get; } = [];

    public List<double> Values { get; } = [];

    public List<long> WholeValues { get; } = [];

    public List<string> Texts { get; } = [];

    public void Add(SampleBlock block)
    {
        Timestamps.AddRange(block.Timestamps.Span);
        Values.AddRange(block.Values.Span);
        WholeValues.AddRange(block.WholeValues.Span);
        Texts.AddRange(block.Texts.Span);
    }
}

/// <summary>Real time, with another zero.</summary>
internal sealed class ShiftedClock(double seconds) : TimeProvider
{
    public override long GetTimestamp() => base.GetTimestamp() + (long)(seconds * TimestampFrequency);
}
