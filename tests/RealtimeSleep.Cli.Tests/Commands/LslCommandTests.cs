using System.Text.Json;
using RealtimeSleep.Lsl;

namespace RealtimeSleep.Cli.Tests.Commands;

/// <summary><c>serve</c> and <c>streams</c>, on ports and in a session of their own, which an lsl_api.cfg gives them.</summary>
public sealed class LslCommandTests : IDisposable
{
    private static readonly StreamInfo Muse =
        new("Muse", "EEG", 4, 256) { Channels = [new("TP9"), new("AF7"), new("AF8"), new("TP10")] };
    private readonly TempFolder _folder = new();
    private readonly int _port = 20_000 + (40 * Random.Shared.Next(300));
    private readonly LslSettings _settings;

    public LslCommandTests() => _settings = LslSettings.Load(
        _folder.Write(
            "lsl_api.cfg", $"[ports]\nMulticastPort = {_port}\nBasePort = {_port + 1}\n[lab]\nSessionID = {Guid.NewGuid()}"));

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Streams_with_nothing_in_reach_names_the_scope_the_ports_and_the_firewall()
    {
        Cli result = await Run("streams");
        Assert.Equal(0, result.ExitCode);
        Assert.All(["lsl_api.cfg", "--lsl-scope network", $"port {_port}", "firewall"],
            words => Assert.Contains(words, result.Output));
        Assert.DoesNotContain("Ready", result.Output);
    }

    [Fact]
    public async Task Streams_says_how_each_would_be_used_and_consumes_none()
    {
        using var muse = new StreamOutlet(Muse, _settings);
        using var slow = new StreamOutlet(Muse with { Name = "Slow\u001b[2J", RateHz = 10 }, _settings);
        Task consumed = muse.WaitForConsumerAsync();
        Cli[] results = await Task.WhenAll(Run("streams"), Run("streams", "--json"));
        Assert.All(["use: left AF7, right AF8", "100 to 5000 Hz", "No heart signal", "Ready"],
            words => Assert.Contains(words, results[0].Output));
        Assert.DoesNotContain('\u001b', results[0].Output);
        var json = JsonElement.Parse(results[1].Output);
        Assert.True(json.GetProperty("ready").GetBoolean());
        Assert.Equal(
            ["AF7", null], json.GetProperty("streams").EnumerateArray().Select(stream => stream.GetProperty("left").GetString()));
        Assert.False(consumed.IsCompleted);
    }

    [Fact]
    public async Task Streams_listens_on_request_and_finds_a_dead_electrode_and_the_unit()
    {
        using var muse = new StreamOutlet(Muse, _settings);
        Task<Cli> running = Run("streams", "--listen");
        await muse.WaitForConsumerAsync().WaitAsync(Eventually.Deadline);
        for (int n = 0; n < 768; n++)
            muse.Push([0, 2e-5 * Math.Sin(n / 13.0), 1e-3, 0], [1 + (n / 256.0)]);
        Cli result = await running;
        Assert.All(["Channel AF8 is flat", "is read as V"], words => Assert.Contains(words, result.Output));
    }

    [Fact]
    public async Task Serve_waits_for_a_consumer_then_sends_every_sample_under_the_files_name()
    {
        string file =
            _folder.Write("evening.csv", "F3,F4\n" + string.Concat(Enumerable.Range(0, 5000).Select(n => $"{n}.1,-7\n")));
        Task<Cli> serving = Run("serve", file, "--rate", "250", "--speed", "max");
        var client = LslClient.Managed(_settings);
        IReadOnlyList<StreamInfo> found = [];
        while (found.Count == 0 && !serving.IsCompleted)
            found = await client.ResolveAsync("name='evening'");
        using StreamInlet inlet = await client.OpenAsync(Assert.Single(found));
        List<double> values = [];
        await Assert.ThrowsAsync<StreamLostException>(async () =>
        {
            while (true)
                values.AddRange((await inlet.ReadAsync()).Values.Span);
        }).WaitAsync(Eventually.Deadline);
        Cli result = await serving;
        Assert.Equal(Enumerable.Range(0, 5000).SelectMany(n => new[] { ((10 * n) + 1) / 10.0, -7 }), values);
        Assert.Equal((0, ""), (result.ExitCode, result.Output));
        Assert.Contains("Served 20 s", result.Errors);
    }

    [Theory]
    [InlineData(1, "missing.edf", "serve", "missing.edf")]
    [InlineData(2, "--speed", "serve", "missing.edf", "--speed", "0")]
    [InlineData(1, "liblsl could not be loaded from missing.so", "streams", "--liblsl", "missing.so")]
    [InlineData(1, "'not a host'", "streams", "--lsl-peers", "not a host")]
    public async Task A_bad_argument_is_named(int exitCode, string words, params string[] args)
    {
        Cli result = await Run(args);
        Assert.Equal(exitCode, result.ExitCode);
        Assert.Contains(words, result.Errors);
    }

    [Theory]
    [InlineData("muse", "Muse", 256, "TP9,AF7,AF8,TP10", "AF7")]
    [InlineData("openbci-cyton", "obci_eeg1", 250, ",,,,,,,", "1")]
    [InlineData("openbci-ganglion", "obci_eeg1", 200, ",,,", "1")]
    [InlineData("bitalino", "OpenSignals", 1000, "nSeq,EEG,ECG", "EEG")]
    [InlineData("psg", "Amplifier", 500, "Fp1-M2,Fp2-M1,F3-M2,F4-M1,ECG", "F3-M2")]
    [InlineData("polar-h10", "Muse", 256, "TP9,AF7,AF8,TP10", "AF7")]
    public async Task Each_profile_fits_its_headset(string profile, string name, double rateHz, string labels, string left)
    {
        ChannelInfo[] channels = [.. labels.Split(',').Select(label => new ChannelInfo(label))];
        using var outlet =
            new StreamOutlet(new StreamInfo(name, "EEG", channels.Length, rateHz) { Channels = channels }, _settings);
        var json = JsonElement.Parse((await Run("streams", "--json", "--config", profile)).Output);
        Assert.Equal(left, json.GetProperty("streams")[0].GetProperty("left").GetString());
    }

    private Task<Cli> Run(params string[] args) =>
        Cli.Run(new Dictionary<string, string> { ["LSLAPICFG"] = _settings.ConfigFile }, args);
}
