using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Text;
using RealtimeSleep.Lsl.Description;
using RealtimeSleep.Lsl.Discovery;
using RealtimeSleep.Lsl.Transport;

namespace RealtimeSleep.Lsl.Tests.Discovery;

public sealed class ResolverTests
{
    private readonly LslSettings _settings = Lab.Isolated();

    [Fact]
    public async Task Finds_more_outlets_than_the_range_has_ports_and_none_of_another_session()
    {
        StreamOutlet[] outlets = [.. Enumerable.Range(0, 100).Select(_ => new StreamOutlet(Lab.Stream(), _settings))];
        using var other = new StreamOutlet(Lab.Stream(), _settings with { SessionId = "other" });
        var names = new HashSet<string>();
        for (CancellationToken deadline = Lab.Deadline; names.Count < outlets.Length;)
            names.UnionWith((await LslClient.Managed(_settings).ResolveAsync(cancel: deadline)).Select(stream => stream.Name));
        Array.ForEach(outlets, outlet => outlet.Dispose());
        Assert.Equal(outlets.Select(outlet => outlet.Info.Name).Order(), names.Order());
        Assert.Empty(await LslClient.Managed(_settings).ResolveAsync());
    }

    [Fact]
    public void By_default_an_outlet_listens_on_loopback_only()
    {
        using var outlet = new StreamOutlet(Lab.Stream(), _settings);
        var system = IPGlobalProperties.GetIPGlobalProperties();
        Assert.Contains(new IPEndPoint(IPAddress.Loopback, outlet.Info.DataPort), system.GetActiveTcpListeners());
        Assert.Contains(new IPEndPoint(IPAddress.Loopback, outlet.Info.ServicePort), system.GetActiveUdpListeners());
        Assert.Contains(new IPEndPoint(IPAddress.Loopback, _settings.DiscoveryPort), system.GetActiveUdpListeners());
    }

    [Fact]
    public async Task Reports_a_bad_reply_keeps_the_good_one_and_takes_no_address_from_its_text()
    {
        using Socket peer = Sockets.BindInRange(SocketType.Dgram, IPAddress.Loopback, _settings);
        var client = LslClient.Managed(_settings);
        string warning = null;
        client.Warning += message => warning = message;
        Task<StreamInfo> finding = client.Find("Good");
        string good = Encoding.UTF8.GetString(StreamXmlWriter.Short(new StreamInfo("Good", "EEG", 1, 100)))
            .Replace("<v4address>", "<v4address>127.0.0.2", StringComparison.Ordinal);
        byte[] buffer = new byte[1000];
        while (await Task.WhenAny(finding, peer.ReceiveAsync(buffer)) is Task<int> received)
        {
            DiscoveryQuery query = DiscoveryQuery.Parse(buffer.AsSpan(0, await received));
            var resolver = new IPEndPoint(IPAddress.Loopback, query.ReturnPort);
            peer.TrySend("noise"u8, resolver);
            peer.TrySend(query.Reply(StreamXmlWriter.Short(new StreamInfo("Huge", "EEG", int.MaxValue, 100))), resolver);
            peer.TrySend(query.Reply(Encoding.UTF8.GetBytes(good)), resolver);
        }

        Assert.Equal(IPAddress.Loopback, (await finding).Address);
        Assert.Contains("'Huge' was refused", warning);
    }
}
