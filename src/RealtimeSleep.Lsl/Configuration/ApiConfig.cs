using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace RealtimeSleep.Lsl.Configuration;

/// <summary>Turns an lsl_api.cfg into settings. A bad file is an error, where liblsl would open up to the network.</summary>
internal sealed class ApiConfig(Dictionary<string, string> values)
{
    private const string FileName = "lsl_api.cfg";
    private static readonly string[] Scopes = ["machine", "link", "site", "organization", "global"];
    private static readonly int[] TimesToLive = [24, 1, 24, 32, 255];

    public static string? Find()
    {
        if (Environment.GetEnvironmentVariable("LSLAPICFG") is { Length: > 0 } named)
            return named;
        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        string[] places = [FileName, Path.Combine(home, "lsl_api", FileName), $"/etc/lsl_api/{FileName}"];
        return places.FirstOrDefault(File.Exists);
    }

    public static LslSettings Read(string path)
    {
        try
        {
            using var reader = new StreamReader(path);
            char[] text = new char[LslLimits.ConfigFileBytes + 1];
            int length = reader.ReadBlock(text);
            if (length == text.Length)
                throw new FormatException("it is larger than 1 MiB");
            return Parse(new string(text, 0, length)) with { ConfigFile = Path.GetFullPath(path) };
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or FormatException or ArgumentException)
        {
            throw new LslException($"The LSL configuration {path} cannot be used: {e.Message.TrimEnd('.')}. "
                + "Correct the file, or point LSLAPICFG at another.", e);
        }
    }

    public static LslSettings Parse(string text) => new ApiConfig(IniText.Parse(text)).ToSettings();

    private LslSettings ToSettings()
    {
        var defaults = new LslSettings();
        string scope = values.GetValueOrDefault("multicast.ResolveScope", Scopes[0]);
        int reach = Array.IndexOf(Scopes, scope.ToLowerInvariant());
        if (reach < 0)
            throw new FormatException($"ResolveScope is '{scope}', not one of {string.Join(", ", Scopes)}");
        return new LslSettings
        {
            Scope = reach == 0 ? LslScope.Machine : LslScope.Network,
            Peers = List("lab.KnownPeers") ?? [],
            SessionId = values.GetValueOrDefault("lab.SessionID", defaults.SessionId),
            DiscoveryPort = Number("ports.MulticastPort", 1, 65535) ?? defaults.DiscoveryPort,
            BasePort = Number("ports.BasePort", 1, 65535) ?? defaults.BasePort,
            PortRange = Number("ports.PortRange", 1, 4096) ?? defaults.PortRange,
            AllowRandomPorts = Number("ports.AllowRandomPorts", 0, 1) != 0,
            Multicast = Multicast(reach),
            NativeKeys = values,
        }.Validated();
    }

    // A file that says "machine" still gets the site's addresses, for a caller who widens the scope afterwards.
    private MulticastSettings Multicast(int reach)
    {
        List<IPAddress> targets = [.. Addresses("multicast.LinkAddresses") ?? MulticastSettings.LinkTargets];
        if (reach != 1)
            targets.AddRange(Addresses("multicast.SiteAddresses") ?? MulticastSettings.SiteTargets);
        if (reach >= 3)
            targets.AddRange(Addresses("multicast.OrganizationAddresses") ?? []);
        if (reach == 4)
            targets.AddRange(Addresses("multicast.GlobalAddresses") ?? []);
        return new MulticastSettings(
            Addresses("multicast.AddressesOverride") is { Length: > 0 } only ? only : targets,
            Number("multicast.TTLOverride", -1, 255) is { } hops and >= 0 ? hops : TimesToLive[reach])
        {
            ListenAddress = Addresses("multicast.ListenAddress") is [var address] ? address : IPAddress.Any,
            Interfaces = Addresses("multicast.Interfaces") ?? [],
        };
    }

    private int? Number(string key, int least, int most)
    {
        if (!values.TryGetValue(key, out string? text))
            return null;
        return int.TryParse(text, CultureInfo.InvariantCulture, out int number) && number >= least && number <= most
            ? number
            : throw new FormatException($"{key} is '{text}', not a whole number from {least} to {most}");
    }

    private string[]? List(string key) => values.GetValueOrDefault(key)?.Trim('{', '}')
        .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private IPAddress[]? Addresses(string key) => List(key)
        ?.Select(text => IPAddress.TryParse(text, out IPAddress? address)
            ? address
            : throw new FormatException($"{key} holds '{text}', which is not an IP address"))
        .Where(address => address.AddressFamily == AddressFamily.InterNetwork)
        .ToArray();
}
