using System.Net;
using System.Text;
using RealtimeSleep.Lsl.Configuration;
using RealtimeSleep.Lsl.Native;

namespace RealtimeSleep.Lsl.Tests.Configuration;

public sealed class ApiConfigTests
{
    private const string Sample = """
        ; a laboratory
        [ports]
        MulticastPort = 17000
        BasePort = 17001
        PortRange = 64
        [multicast]
        ResolveScope = link
        [lab]
        KnownPeers = {127.0.0.2, localhost}
        SessionID = ward
        [tuning]
        WatchdogTimeThreshold = 5
        """;

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void Reads_a_file_however_it_was_saved(string encoding)
    {
        using var folder = new TempFolder();
        string text = "# saved by Notepad\n" + Sample.Replace("BasePort = 17001", " baseport=17001  ; moved\nAllowRandomPorts =");
        File.WriteAllText(folder.File("lsl_api.cfg"), text.ReplaceLineEndings("\r\n"), Encoding.GetEncoding(encoding));
        var settings = LslSettings.Load(folder.File("lsl_api.cfg"));
        Assert.Equal((17000, 17001, 64), (settings.DiscoveryPort, settings.BasePort, settings.PortRange));
        Assert.Equal((LslScope.Network, 1, "ward"), (settings.Scope, settings.Multicast.TimeToLive, settings.SessionId));
        Assert.Equal(["127.0.0.2", "localhost"], settings.Peers);
        Assert.DoesNotContain(IPAddress.Parse("239.255.172.215"), settings.Multicast.Targets);
    }

    [Fact]
    public void A_file_that_names_no_scope_stays_on_this_computer() =>
        Assert.Equal(LslScope.Machine, ApiConfig.Parse("[lab]\nSessionID = a").Scope);

    [Theory]
    [InlineData("[multicast]\nResolveScope = world", "ResolveScope is 'world'")]
    [InlineData("[ports]\nBasePort = 70000", "ports.BasePort is '70000'")]
    [InlineData("[lab]\nSessionID = a\nSessionID = b", "line 3")]
    [InlineData("[lab\n", "line 1")]
    [InlineData("[lab]\nKnownPeers = {a b}", "'a b'")]
    [InlineData("[multicast]\nInterfaces = {eth0}", "'eth0'")]
    public void A_bad_file_is_an_error_that_names_the_cause(string text, string cause)
    {
        using var folder = new TempFolder();
        Assert.Contains(cause, Assert.Throws<LslException>(() => LslSettings.Load(folder.Write("a.cfg", text))).Message);
        Assert.Contains("missing.cfg", Assert.Throws<LslException>(() => LslSettings.Load(folder.File("missing.cfg"))).Message);
    }

    [Fact]
    public void Liblsl_is_confined_to_loopback_by_default_and_is_given_the_files_settings()
    {
        Dictionary<string, string> confined = IniText.Parse(NativeConfig.Text(new LslSettings()));
        Dictionary<string, string> given = IniText.Parse(NativeConfig.Text(ApiConfig.Parse(Sample)));
        Assert.Equal(("machine", "disable"), (confined["multicast.ResolveScope"], confined["ports.IPv6"]));
        Assert.All(
            ["multicast.MachineAddresses", "multicast.Interfaces", "lab.KnownPeers"],
                key => Assert.Equal("{127.0.0.1}", confined[key]));
        Assert.Equal(("link", "17001", "5"),
            (given["multicast.ResolveScope"], given["ports.BasePort"], given["tuning.WatchdogTimeThreshold"]));
    }

    [Fact]
    public void A_missing_liblsl_is_named() =>
        Assert.Contains("no-such.so", Assert.Throws<LslException>(() => LslClient.Native(Lab.Shared, "no-such.so")).Message);

    [Fact]
    public void Survives_mutated_files() => Mutations.Survives(Encoding.UTF8.GetBytes(Sample),
    bytes =>
    {
        try
        {
            return NativeConfig.Text(ApiConfig.Parse(Encoding.UTF8.GetString(bytes))).Length > 0;
        }
        catch (Exception e) when (e is FormatException or LslException)
        {
            return false;
        }
    });
}
