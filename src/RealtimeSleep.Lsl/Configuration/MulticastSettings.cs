using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;

namespace RealtimeSleep.Lsl.Configuration;

/// <summary>The addresses of network discovery. None is used while the scope is the machine.</summary>
internal sealed record MulticastSettings(IReadOnlyList<IPAddress> Targets, int TimeToLive)
{
    public static IReadOnlyList<IPAddress> LinkTargets { get; } =
        [IPAddress.Broadcast, IPAddress.Parse("224.0.0.1"), IPAddress.Parse("224.0.0.183")];

    public static IReadOnlyList<IPAddress> SiteTargets { get; } = [IPAddress.Parse("239.255.172.215")];

    public static MulticastSettings Site { get; } = new([.. LinkTargets, .. SiteTargets], 24);

    public IPAddress ListenAddress { get; init; } = IPAddress.Any;

    /// <summary>Empty for all of them.</summary>
    public IReadOnlyList<IPAddress> Interfaces { get; init; } = [];

    public static bool IsGroup(IPAddress address) => address.GetAddressBytes()[0] is >= 224 and <= 239;

    public IReadOnlyList<IPAddress> ActiveInterfaces() => Interfaces.Count > 0
        ? Interfaces
        : [.. NetworkInterface.GetAllNetworkInterfaces()
            .Where(card => card.OperationalStatus != OperationalStatus.Down && card.SupportsMulticast)
            .SelectMany(card => card.GetIPProperties().UnicastAddresses, (_, unicast) => unicast.Address)
            .Where(address => address.AddressFamily == AddressFamily.InterNetwork)];
}
