using System.Net;
using System.Net.Sockets;
using System.Xml.XPath;
using RealtimeSleep.Lsl.Configuration;
using RealtimeSleep.Lsl.Timing;
using RealtimeSleep.Lsl.Transport;

namespace RealtimeSleep.Lsl.Discovery;

/// <summary>What an outlet tells a resolver, and the XML that queries are tried on.</summary>
internal sealed record Listing(byte[] ShortInfo, XPathNavigator FullInfo);

/// <summary>
/// Answers queries and time probes for all outlets of this process that have the same settings. They share one service
/// port, so a hundred of them can be found without multicast, although LSL's range has only 32 ports.
/// </summary>
internal sealed class Responder : IDisposable
{
    private const long RepeatMilliseconds = 100;
    private static readonly Dictionary<object, Responder> Running = [];
    private readonly object _key;
    private readonly TimeProvider _clock;
    private readonly Socket _service;
    private readonly Socket? _shared;
    private readonly Lock _answering = new();
    private Listing[] _listings = [];
    private (DiscoveryQuery? Query, IPAddress? Sender, long At) _lastAnswered;
    private int _users;

    private Responder(object key, LslSettings settings)
    {
        (_key, _clock) = (key, settings.Clock);
        _service = Sockets.BindInRange(SocketType.Dgram, settings.ListenAddress, settings);
        ServicePort = _service.Port();
        _shared = OpenShared(settings);
        _ = ServeAsync(_service);
        if (_shared is not null)
            _ = ServeAsync(_shared);
    }

    public int ServicePort { get; }

    /// <summary>Each call is paired with a <see cref="Dispose"/>; the last one closes the ports.</summary>
    public static Responder Share(LslSettings settings)
    {
        object key = (settings.Scope, settings.DiscoveryPort, settings.BasePort, settings.Multicast, settings.Clock);
        lock (Running)
        {
            if (!Running.TryGetValue(key, out Responder? responder))
                Running[key] = responder = new Responder(key, settings);
            responder._users++;
            return responder;
        }
    }

    public void Add(Listing listing)
    {
        lock (_answering)
            _listings = [.. _listings, listing];
    }

    public void Remove(Listing listing)
    {
        lock (_answering)
            _listings = [.. _listings.Where(other => !ReferenceEquals(other, listing))];
    }

    public void Dispose()
    {
        lock (Running)
        {
            if (--_users > 0)
                return;
            Running.Remove(_key);
            _service.Dispose();
            _shared?.Dispose();
        }
    }

    private static Socket? OpenShared(LslSettings settings)
    {
        Socket socket;
        try
        {
            // Multicast reaches only a socket that is bound to every address.
            bool wide = !IPAddress.IsLoopback(settings.ListenAddress);
            socket = Sockets.Bind(SocketType.Dgram, wide ? IPAddress.Any : settings.ListenAddress, settings.DiscoveryPort, true);
            if (wide)
                JoinGroups(socket, settings.Multicast);
        }
        catch (SocketException)
        {
            return null; // Another program holds the port alone. Resolvers that ask the service ports still find the outlets.
        }

        return socket;
    }

    private static void JoinGroups(Socket socket, MulticastSettings multicast)
    {
        foreach (IPAddress card in multicast.ActiveInterfaces())
        {
            foreach (IPAddress group in multicast.Targets.Where(MulticastSettings.IsGroup))
            {
                try
                {
                    socket.SetSocketOption(
                        SocketOptionLevel.IP, SocketOptionName.AddMembership, new MulticastOption(group, card));
                }
                catch (SocketException)
                {
                    // An interface may refuse multicast, or have joined under another of its addresses.
                }
            }
        }
    }

    private async Task ServeAsync(Socket socket)
    {
        byte[] buffer = new byte[Sockets.LargestDatagramBytes];
        await Task.CompletedTask.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        try
        {
            while (true)
            {
                (int length, IPEndPoint sender) = await socket.NextDatagramAsync(buffer, default).ConfigureAwait(false);
                if (TimeProbe.Answer(buffer.AsSpan(0, length), _clock) is { } answer)
                    socket.TrySend(answer, sender);
                else if (DiscoveryQuery.Parse(buffer.AsSpan(0, length)) is { } query)
                    Answer(query, sender.Address);
            }
        }
        catch (Exception e) when (Sockets.IsClosure(e))
        {
        }
    }

    private void Answer(DiscoveryQuery query, IPAddress sender)
    {
        lock (_answering)
        {
            // One wave arrives by several routes, and is answered once.
            long now = Environment.TickCount64;
            if (query == _lastAnswered.Query && sender.Equals(_lastAnswered.Sender)
                && now - _lastAnswered.At < RepeatMilliseconds)
            {
                return;
            }

            _lastAnswered = (query, sender, now);
            if (StreamPredicate.Compile(query.XPath) is not { } predicate)
                return;
            // If a burst overflows the resolver's socket, it is not the same outlets that are missed each time.
            Random.Shared.Shuffle(_listings);
            foreach (Listing listing in _listings.Where(listing => predicate.Matches(listing.FullInfo)))
                _service.TrySend(query.Reply(listing.ShortInfo), new IPEndPoint(sender, query.ReturnPort));
        }
    }
}
