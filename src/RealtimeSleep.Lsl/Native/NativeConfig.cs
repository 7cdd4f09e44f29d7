using System.Net;

namespace RealtimeSleep.Lsl.Native;

/// <summary>
/// Writes the settings as an lsl_api.cfg. liblsl is never left to read the user's file itself: over a byte-order mark
/// or a # comment it would fall back to searching the whole network.
/// </summary>
internal static class NativeConfig
{
    public static string Text(LslSettings settings)
    {
        var keys = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase)
        {
            ["log.level"] = "-3",
            ["ports.IPv6"] = "disable",
        };
        foreach ((string key, string value) in settings.NativeKeys.Where(pair => IsPassedOn(pair.Key)))
            keys[key] = value;
        keys["ports.MulticastPort"] = $"{settings.DiscoveryPort}";
        keys["ports.BasePort"] = $"{settings.BasePort}";
        keys["ports.PortRange"] = $"{settings.PortRange}";
        keys["ports.AllowRandomPorts"] = settings.AllowRandomPorts ? "1" : "0";
        keys["lab.SessionID"] = settings.SessionId;
        keys["lab.KnownPeers"] = List(settings.Peers.Prepend("127.0.0.1").Distinct());
        AddScope(keys, settings);
        return string.Concat(keys.Select(pair => (Name: pair.Key.Split('.', 2), pair.Value))
            .Select(entry => $"[{entry.Name[0]}]\n{entry.Name[1]} = {entry.Value}\n"));
    }

    private static bool IsPassedOn(string key) =>
        key.Split('.') is ["tuning" or "log", var name] && name.All(char.IsAsciiLetter) || key == "ports.IPv6";

    private static void AddScope(Dictionary<string, string> keys, LslSettings settings)
    {
        if (settings.Scope == LslScope.Machine)
        {
            keys["ports.IPv6"] = "disable";
            keys["multicast.ResolveScope"] = "machine";
            keys["multicast.ListenAddress"] = "127.0.0.1";
            keys["multicast.MachineAddresses"] = keys["multicast.Interfaces"] = List([IPAddress.Loopback]);
            return;
        }

        keys["multicast.ResolveScope"] = settings.Multicast.TimeToLive > 1 ? "site" : "link";
        keys["multicast.TTLOverride"] = $"{settings.Multicast.TimeToLive}";
        keys["multicast.Interfaces"] = List(settings.Multicast.Interfaces);
        if (keys["ports.IPv6"] == "disable")
            keys["multicast.AddressesOverride"] = List(settings.Multicast.Targets.Prepend(IPAddress.Loopback));
    }

    private static string List<T>(IEnumerable<T> items) => $"{{{string.Join(", ", items)}}}";
}
