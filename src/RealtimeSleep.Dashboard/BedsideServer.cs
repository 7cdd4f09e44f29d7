using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;
using RealtimeSleep.Dashboard.Serving;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Alerts;
using RealtimeSleep.Monitoring.Events;

namespace RealtimeSleep.Dashboard;

/// <summary>
/// Serves the bedside page. Kestrel runs without a generic host, so it reads no configuration or environment,
/// logs nothing and leaves Ctrl+C to the program.
/// </summary>
internal sealed class BedsideServer : IAsyncDisposable
{
    public const int ShortestToken = 12;

    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(1);

    private readonly KestrelServer _kestrel;
    private readonly LiveFeed _feed;
    private readonly AlertControl _control;

    private BedsideServer(KestrelServer kestrel, LiveFeed feed, AlertControl control, IPAddress address)
    {
        (_kestrel, _feed, _control) = (kestrel, feed, control);
        int port = new Uri(kestrel.Features.Get<IServerAddressesFeature>()!.Addresses.First()).Port;
        bool everywhere = address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any);
        Url = new Uri($"http://{new IPEndPoint(everywhere ? IPAddress.Loopback : address, port)}/");
        control.PausedChanged += OnPausedChanged;
    }

    /// <summary>Where this machine reaches the page. It holds no token, so it is safe to print and to log.</summary>
    public Uri Url { get; }

    /// <exception cref="MonitorException">
    /// The token is missing or the address cannot be used; see <see cref="IsPortInUse"/>.
    /// </exception>
    public static async Task<BedsideServer> StartAsync(
        BedsideOptions options, AlertControl control, CancellationToken cancel = default)
    {
        CheckToken(options);
        var feed = new LiveFeed(options, control, TimeProvider.System);
        KestrelServer kestrel = CreateKestrel(options.Listen);
        try
        {
            await kestrel.StartAsync(new BedsideSite(options, control, feed), cancel).ConfigureAwait(false);
            return new BedsideServer(kestrel, feed, control, options.Listen.Address) { HidesAlerts = options.Observe };
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            kestrel.Dispose();
            throw error.InnerException is AddressInUseException inUse
                ? new MonitorException(
                    $"The bedside page's address {options.Listen} is in use, perhaps by another monitor. Choose another port.",
                    inUse)
                : new MonitorException(
                    $"The bedside page cannot listen on {options.Listen} ({error.Message}). "
                    + "Choose an address of this machine and a port over 1023.",
                    error);
        }
    }

    /// <summary>Whether <see cref="StartAsync"/> failed only because another program has the port.</summary>
    public static bool IsPortInUse(MonitorException error) => error.InnerException is AddressInUseException;

    /// <summary>Never waits for a browser.</summary>
    public void Show(Moment moment) =>
        _feed.Show(HidesAlerts ? moment with { Events = moment.Events.RemoveAll(found => found is AlertEvent) } : moment);

    private bool HidesAlerts { get; init; }

    public async ValueTask DisposeAsync()
    {
        _control.PausedChanged -= OnPausedChanged;
        _feed.Close();
        using var patience = new CancellationTokenSource(Farewell);
        await _kestrel.StopAsync(patience.Token).ConfigureAwait(false);
        _kestrel.Dispose();
    }

    private static void CheckToken(BedsideOptions options)
    {
        if (!IPAddress.IsLoopback(options.Listen.Address) && (options.Token ?? "").Trim().Length < ShortestToken)
        {
            throw new MonitorException(
                $"Other machines could reach the bedside page on {options.Listen}, "
                + $"so it needs a token of at least {ShortestToken} characters. Set one, or listen on 127.0.0.1.");
        }
    }

    private static KestrelServer CreateKestrel(IPEndPoint listen)
    {
        var kestrel = new KestrelServerOptions { AddServerHeader = false };
        kestrel.Limits.MaxConcurrentConnections = 100;
        kestrel.Limits.MaxRequestBodySize = 1024;
        kestrel.Listen(listen, endpoint => endpoint.Protocols = HttpProtocols.Http1);
        var sockets = new SocketTransportFactory(
            Options.Create(new SocketTransportOptions { IOQueueCount = 1 }), NullLoggerFactory.Instance);
        return new KestrelServer(Options.Create(kestrel), sockets, NullLoggerFactory.Instance);
    }

    private void OnPausedChanged(object? sender, EventArgs e) => _feed.Wake();
}
