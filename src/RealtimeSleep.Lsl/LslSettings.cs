using System.Net;
using RealtimeSleep.Lsl.Configuration;

namespace RealtimeSleep.Lsl;

/// <summary>How far discovery reaches, and who can reach an outlet.</summary>
public enum LslScope
{
    /// <summary>This computer: every socket is bound to 127.0.0.1.</summary>
    Machine,

    /// <summary>The local network, by broadcast and multicast. LSL has no passwords and no encryption.</summary>
    Network,
}

/// <summary>Where streams are looked for and served. The defaults keep all traffic on this computer.</summary>
public sealed record LslSettings
{
    /// <summary>How far discovery reaches, and who can reach an outlet.</summary>
    public LslScope Scope { get; init; }

    /// <summary>Names or IPv4 addresses of computers that are asked directly, whatever the scope.</summary>
    public IReadOnlyList<string> Peers { get; init; } = [];

    /// <summary>Only streams of this session are found.</summary>
    public string SessionId { get; init; } = "default";

    /// <summary>The UDP port that all outlets share.</summary>
    public int DiscoveryPort { get; init; } = 16571;

    /// <summary>The first of the ports that carry samples and time probes.</summary>
    public int BasePort { get; init; } = 16572;

    /// <summary>How many such ports there are.</summary>
    public int PortRange { get; init; } = 32;

    /// <summary>The clock that outlets answer time probes with, and that inlets correct stamps to.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>The lsl_api.cfg that these settings came from, if any.</summary>
    public string? ConfigFile { get; internal init; }

    internal bool AllowRandomPorts { get; init; } = true;

    internal MulticastSettings Multicast { get; init; } = MulticastSettings.Site;

    /// <summary>Keys of the file that only liblsl understands, as <c>section.Key</c>.</summary>
    internal IReadOnlyDictionary<string, string> NativeKeys { get; init; } = new Dictionary<string, string>();

    internal IPAddress ListenAddress => Scope == LslScope.Machine ? IPAddress.Loopback : Multicast.ListenAddress;

    /// <summary>Reads an lsl_api.cfg: the given one, else the first in liblsl's usual places, else the defaults.</summary>
    /// <exception cref="LslException">The file cannot be read or holds a bad value.</exception>
    public static LslSettings Load(string? path = null) =>
        (path ?? ApiConfig.Find()) is { } file ? ApiConfig.Read(file) : new LslSettings();

    internal LslSettings Validated()
    {
        if (DiscoveryPort is < 1 or > 65535 || BasePort is < 1 or > 65535 || PortRange is < 1 or > 4096
            || BasePort + PortRange > 65536)
        {
            throw new LslException($"The LSL ports ({DiscoveryPort}, and {PortRange} from {BasePort}) cannot be used: "
                + "give ports from 1 to 65535 and a range of 1 to 4096.");
        }

        if (SessionId.Length is 0 or > LslLimits.FieldCharacters || SessionId.Any(c => c == '\'' || char.IsControl(c)))
            throw new LslException("The LSL session id cannot be used: give a short text with no apostrophe or line break.");
        if (Peers.FirstOrDefault(peer => Uri.CheckHostName(peer) == UriHostNameType.Unknown) is { } bad)
            throw new LslException($"The LSL peer '{bad}' is not a computer's name or address: give one such as 192.168.1.20.");
        return this;
    }
}
