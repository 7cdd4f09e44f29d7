using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using static RealtimeSleep.Mqtt.Tests.Samples;

namespace RealtimeSleep.Mqtt.Tests.Connecting;

public class BrokerLinkTests
{
    [Fact]
    public async Task A_broker_without_mqtt_5_is_used_with_3_1_1()
    {
        using SinkRig rig = await SinkRig.StartAsync();
        using var old = new Gateway(rig.Broker.Port) { OnlyVersion311 = true };
        await using (MqttSink sink = await rig.ConnectAsync(rig.Options with { Broker = old.Address, Devices = [Routine(Plug)] }))
            sink.Publish(Raise());

        await rig.Listener.WaitForAsync(AvailabilityTopic, "offline");
        Assert.Equal(["ON", "OFF"], rig.Listener.Payloads("cmnd/plug/POWER").Distinct());
        Assert.Empty(rig.Notices);
    }

    [Fact]
    public async Task Tls_needs_the_right_authority_and_the_right_name()
    {
        using var folder = new TempFolder();
        string own = WriteCertificate(folder, "own"), other = WriteCertificate(folder, "other");
        using MosquittoBroker broker =
            await MosquittoBroker.StartAsync($"certfile {own}\nkeyfile {own}.key\nallow_anonymous true");

        Assert.Null(await ProblemAsync(BrokerAddress.Parse($"mqtts://localhost:{broker.Port}", caFile: own)));
        Assert.Contains("TLS check", await ProblemAsync(BrokerAddress.Parse($"mqtts://localhost:{broker.Port}", caFile: other)));
        Assert.Contains("TLS check", await ProblemAsync(BrokerAddress.Parse($"mqtts://localhost:{broker.Port}")));
        Assert.Contains("TLS check", await ProblemAsync(BrokerAddress.Parse($"mqtts://127.0.0.1:{broker.Port}", caFile: own)));
        Assert.Contains("mqtt:// or mqtts://", await ProblemAsync(BrokerAddress.Parse(broker.Url)));
    }

    [Fact]
    public async Task A_refused_login_is_named()
    {
        using MosquittoBroker broker = await MosquittoBroker.StartAsync("allow_anonymous false");

        string? problem = await ProblemAsync(BrokerAddress.Parse($"mqtt://127.0.0.1:{broker.Port}"));
        Assert.Contains("refused the login", problem);
    }

    /// <summary>Null if a sink connects, or else the first thing that it tells the user.</summary>
    internal static async Task<string?> ProblemAsync(BrokerAddress address)
    {
        var notices = new ConcurrentQueue<string>();
        await using var sink =
            MqttSink.Start(new() { Broker = address, Participant = "ann" }, new(), notices.Enqueue, TimeProvider.System);
        Task<bool> connected = sink.WaitUntilConnectedAsync(Eventually.Deadline * 2);
        await Eventually.Until(() => connected.IsCompleted || !notices.IsEmpty, "a connection or a notice");
        return notices.FirstOrDefault();
    }

    private static string WriteCertificate(TempFolder folder, string name)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName("localhost");
        request.CertificateExtensions.Add(names.Build());
        using X509Certificate2 certificate =
            request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        folder.Write($"{name}.pem.key", key.ExportPkcs8PrivateKeyPem());
        return folder.Write($"{name}.pem", certificate.ExportCertificatePem());
    }
}
