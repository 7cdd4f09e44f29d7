using System.Globalization;
using RealtimeSleep.TestSupport;

namespace RealtimeSleep.Benchmarks.WholeProgram;

/// <summary>Mosquitto's own client, in a process of its own, stamping each message as it arrives.</summary>
internal sealed class Subscriber(int port) : IDisposable
{
    private readonly ChildProcess _process = new(
        "mosquitto_sub", ["-h", "127.0.0.1", "-p", $"{port}", "-q", "1", "--nodelay", "-t", "realtimesleep/#", "-F", "%U %t %p"]);

    public static double UnixSeconds() => (DateTime.UtcNow - DateTime.UnixEpoch).TotalSeconds;

    /// <summary>The messages so far whose topic ends in this level.</summary>
    public List<(double UnixSeconds, string Participant, string Payload)> Received(string type) =>
    [
        .. _process.OutputLines.Select(line => line.Split(' ', 3))
            .Where(parts => parts[1].EndsWith('/' + type, StringComparison.Ordinal))
            .Select(parts => (double.Parse(parts[0], CultureInfo.InvariantCulture), parts[1].Split('/')[1], parts[2])),
    ];

    public void Dispose() => _process.Dispose();
}
