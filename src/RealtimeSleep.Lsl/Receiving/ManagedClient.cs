using System.Net;
using System.Net.Sockets;
using RealtimeSleep.Lsl.Discovery;
using RealtimeSleep.Lsl.Timing;

namespace RealtimeSleep.Lsl.Receiving;

/// <summary>The client that speaks the protocol itself.</summary>
internal sealed class ManagedClient : LslClient
{
    private readonly Resolver _resolver;

    public ManagedClient(LslSettings settings)
        : base(settings) => _resolver = new Resolver(settings, Warn);

    private protected override TimeSpan UsualWait =>
        TimeSpan.FromSeconds(Settings is { Scope: LslScope.Machine, Peers: [] } ? 0.25 : 1);

    public override Task<StreamInfo> DescribeAsync(StreamInfo stream, CancellationToken cancel = default) =>
        OutletRequests.WithinTime(stream, token => OutletRequests.FullInfoAsync(stream, token), cancel);

    private protected override async Task<IReadOnlyList<StreamInfo>> FindAsync(
        string? predicate, TimeSpan wait, CancellationToken cancel)
    {
        string xpath = $"session_id='{Settings.SessionId}'{(predicate is null ? "" : $" and {predicate}")}";
        try
        {
            return await _resolver.ResolveAsync(xpath, wait, cancel).ConfigureAwait(false);
        }
        catch (SocketException e)
        {
            throw new LslException($"LSL discovery cannot use the network ({e.Message}). Check that loopback is up.", e);
        }
    }

    private protected override Task<StreamInlet> ConnectAsync(StreamInfo stream, CancellationToken cancel) =>
        OutletRequests.WithinTime(stream, token => ConnectNowAsync(stream, token), cancel);

    private async Task<StreamInlet> ConnectNowAsync(StreamInfo stream, CancellationToken cancel)
    {
        if (stream.ProtocolVersion < 110)
            throw OutletRequests.OldProtocol(stream);
        StreamInfo info = await OutletRequests.FullInfoAsync(stream, cancel).ConfigureAwait(false);
        var clock = new ClockTracker(new IPEndPoint(info.Address, info.ServicePort), Settings.Clock);
        Socket? socket = null;
        try
        {
            await clock.StartAsync().ConfigureAwait(false);
            socket = await OutletRequests.ConnectAsync(info, cancel).ConfigureAwait(false);
            var (buffer, decoder) = await OutletRequests.StartFeedAsync(socket, info, cancel).ConfigureAwait(false);
            return new ManagedInlet(info, socket, buffer, decoder, clock);
        }
        catch
        {
            socket?.Dispose();
            clock.Dispose();
            throw;
        }
    }
}
