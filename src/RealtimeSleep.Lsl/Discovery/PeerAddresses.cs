using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace RealtimeSleep.Lsl.Discovery;

/// <summary>The computers that are asked directly. Only a peer that is given by name causes a DNS look-up.</summary>
internal sealed class PeerAddresses(IReadOnlyList<string> peers, Action<string> report)
{
    private const long LookUpAgainAfterMilliseconds = 30_000;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);
    private readonly ConcurrentDictionary<string, (Task<IPAddress[]> Addresses, long Started)> _lookUps = new();

    public async Task<IReadOnlyList<IPAddress>> GetAsync(CancellationToken cancel)
    {
        Task<IPAddress[]>[] lookUps = [.. peers.Select(LookUp)];
        // A slow name server must not hold up the streams of this computer; its answer serves a later round.
        await ((Task)Task.WhenAll(lookUps).WaitAsync(Patience, cancel)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return [.. lookUps.Where(task => task.IsCompletedSuccessfully).SelectMany(task => task.Result)
            .Where(address => address.AddressFamily == AddressFamily.InterNetwork).Prepend(IPAddress.Loopback).Distinct()];
    }

    private Task<IPAddress[]> LookUp(string peer)
    {
        long now = Environment.TickCount64;
        if (!_lookUps.TryGetValue(peer, out var known) || now - known.Started > LookUpAgainAfterMilliseconds)
            _lookUps[peer] = known = (AddressesOf(peer), now);
        return known.Addresses;
    }

    private async Task<IPAddress[]> AddressesOf(string peer)
    {
        if (IPAddress.TryParse(peer, out IPAddress? address))
            return [address];
        if (peer.Equals("localhost", StringComparison.OrdinalIgnoreCase))
            return [];
        try
        {
            return await Dns.GetHostAddressesAsync(peer, AddressFamily.InterNetwork).ConfigureAwait(false);
        }
        catch (Exception e) when (e is SocketException or ArgumentException)
        {
            report($"The LSL peer '{peer}' has no known address. Check the name, or give its IPv4 address.");
            return [];
        }
    }
}
