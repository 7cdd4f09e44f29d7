using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace RealtimeSleep.Mqtt.Tests.Connecting;

/// <summary>
/// Stands between one client and a broker on loopback, so that an outage leaves the test's own subscribers connected.
/// </summary>
internal sealed class Gateway : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentBag<TcpClient> _sockets = [];
    private readonly int _brokerPort;
    private volatile bool _cut;

    public Gateway(int brokerPort)
    {
        _brokerPort = brokerPort;
        _listener.Start();
        _ = AcceptAsync();
    }

    public BrokerAddress Address => new("127.0.0.1", ((IPEndPoint)_listener.LocalEndpoint).Port);

    /// <summary>Answers MQTT 5 as a broker of version 3.1.1 does.</summary>
    public bool OnlyVersion311 { get; init; }

    public void Cut()
    {
        _cut = true;
        while (_sockets.TryTake(out TcpClient? socket))
            socket.Dispose();
    }

    public void Mend() => _cut = false;

    public void Dispose()
    {
        Cut();
        _listener.Dispose();
    }

    private async Task AcceptAsync()
    {
        while (true)
            _ = RelayAsync(await _listener.AcceptTcpClientAsync());
    }

    private async Task RelayAsync(TcpClient accepted)
    {
        using TcpClient client = accepted, broker = new() { NoDelay = true };
        _sockets.Add(client);
        if (_cut)
            return;
        byte[] hello = new byte[4096];
        int length = await client.GetStream().ReadAsync(hello);
        if (OnlyVersion311 && hello.AsSpan().IndexOf("MQTT\u0005"u8) >= 0)
        {
            await client.GetStream().WriteAsync(new byte[] { 0x20, 2, 0, 1 });
            return;
        }

        await broker.ConnectAsync(IPAddress.Loopback, _brokerPort);
        await broker.GetStream().WriteAsync(hello.AsMemory(0, length));
        await Task.WhenAny(
            client.GetStream().CopyToAsync(broker.GetStream()), broker.GetStream().CopyToAsync(client.GetStream()));
    }
}
