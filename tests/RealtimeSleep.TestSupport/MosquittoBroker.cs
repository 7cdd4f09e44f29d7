using System.Net;
using System.Net.Sockets;

namespace RealtimeSleep.TestSupport;

/// <summary>
/// A real Mosquitto on a free loopback port, which a test can kill, freeze and restart. Skips the test without one.
/// </summary>
public sealed class MosquittoBroker : IDisposable
{
    private readonly string _program = Prerequisites.Program("mosquitto");
    private readonly TempFolder _folder = new();
    private readonly string _settings;
    private ChildProcess? _process;

    private MosquittoBroker(string settings) => _settings = settings;

    public int Port { get; private set; }

    public string Url => $"mqtt://127.0.0.1:{Port}";

    /// <summary>Starts a broker. <paramref name="settings"/> are the lines of mosquitto.conf that follow the listener.</summary>
    public static async Task<MosquittoBroker> StartAsync(string settings = "allow_anonymous true")
    {
        var broker = new MosquittoBroker(settings);

        // Another test may take the port between our finding it and Mosquitto binding it.
        for (int attempt = 0; attempt < 5; attempt++)
        {
            broker.Port = FreePort();
            if (await broker.TryLaunchAsync())
                return broker;
        }

        string log = broker._process!.Errors;
        broker.Dispose();
        throw new InvalidOperationException($"Mosquitto did not start: {log}");
    }

    /// <summary>
    /// A loopback port that nothing listens on. It is below the range that outgoing connections take theirs from.
    /// </summary>
    public static int FreePort()
    {
        while (true)
        {
            int port = Random.Shared.Next(20_000, 32_000);
            using var probe = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            try
            {
                probe.Bind(new IPEndPoint(IPAddress.Loopback, port));
                return port;
            }
            catch (SocketException)
            {
                // Taken: try another.
            }
        }
    }

    /// <summary>As <c>kill -9</c>: connections break, and retained messages are lost.</summary>
    public void Kill()
    {
        _process?.Dispose();
        _process = null;
    }

    /// <summary>Starts it again on the same port, killing it first if it runs.</summary>
    public async Task RestartAsync()
    {
        if (!await TryLaunchAsync())
            throw new InvalidOperationException($"Mosquitto did not restart: {_process!.Errors}");
    }

    /// <summary>The broker goes silent without closing its connections.</summary>
    public void Freeze() => _process!.Signal("STOP");

    public void Thaw() => _process!.Signal("CONT");

    public void Dispose()
    {
        Kill();
        _folder.Dispose();
    }

    private async Task<bool> TryLaunchAsync()
    {
        Kill();

        // Started by root, Mosquitto would otherwise change to a user who cannot read the test's files.
        string config = $"user {Environment.UserName}\nset_tcp_nodelay true\nlistener {Port} 127.0.0.1\n{_settings}\n";
        ChildProcess process = _process = new ChildProcess(_program, ["-c", _folder.Write("mosquitto.conf", config)]);
        await Eventually.Until(() => process.HasExited || process.Errors.Contains(" running"), "Mosquitto to start");
        return !process.HasExited;
    }
}
