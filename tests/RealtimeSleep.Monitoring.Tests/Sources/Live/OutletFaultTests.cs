using System.Globalization;
using RealtimeSleep.Lsl;
using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Monitoring.Sources;
using RealtimeSleep.Monitoring.Sources.Live;
using static RealtimeSleep.Monitoring.Tests.Sources.Live.Wearer;

namespace RealtimeSleep.Monitoring.Tests.Sources.Live;

public sealed class OutletFaultTests : IDisposable
{
    private readonly Bedroom _room = new();

    public void Dispose() => _room.Dispose();

    [Theory]
    [InlineData("first")]
    [InlineData("second")]
    public async Task The_same_night_goes_on_after_a_restart_and_never_with_another_name(string sourceId)
    {
        static Sender WithId(string id) => Headband() with { Info = Headband().Info with { SourceId = id } };
        Sender first = _room.Add(WithId("first"));
        await _room.Monitor(first);
        await _room.Play(15);
        _room.Remove(first);
        Sender neighbour = _room.Add(Headband("Neighbour"));
        await _room.Play(5);
        Assert.Contains("In reach: 'Neighbour'", await _room.Told("No LSL stream named 'Band' is in reach. In"));
        await Bedroom.Connected(_room.Add(WithId(sourceId)));
        await _room.Play(20);
        _room.AssertEeg("F3", "F4");
        Assert.InRange(_room.Moments.Last().Time, 38, 40);
        Assert.Contains(_room.Events<SignalEvent>(), signal => signal.State == SignalState.Lost);
        Assert.Equal(0, neighbour.Outlet.ConsumerCount);
    }

    [Fact]
    public async Task Of_two_outlets_of_one_name_the_live_one_is_used()
    {
        await _room.Monitor(_room.Add(Headband() with { Loses = _ => true }));
        await Bedroom.Connected(_room.Add(Headband()));
        await _room.Play(20);
        _room.AssertEeg("F3", "F4");
    }

    [Fact]
    public async Task With_nothing_in_reach_it_says_why_once_and_keeps_waiting()
    {
        await _room.Monitor();
        string advice = await _room.Told("No LSL stream");
        Assert.All(["this computer", "--lsl-scope network", $"{_room.Settings.DiscoveryPort}", "firewall"],
            words => Assert.Contains(words, advice));
        await Bedroom.Connected(_room.Add(Headband()));
        Assert.Single(_room.Notices);
    }

    [Fact]
    public async Task EEG_and_ECG_from_two_liblsl_processes_are_both_found()
    {
        LslSettings settings = Bedroom.Isolated();
        ChildProcess Peer(string arguments) => new(
            Prerequisites.Program("python3"),
            [
                Prerequisites.Shared("lsl/lslpeer.py"), "send", .. arguments.Split(' '), "--seconds", "90",
                "--session", settings.SessionId, "--port", settings.DiscoveryPort.ToString(CultureInfo.InvariantCulture),
            ],
            new Dictionary<string, string> { ["LIBLSL"] = Prerequisites.Liblsl() });
        using ChildProcess eeg = Peer("--name Band --labels F3,F4 --clock unix --chunk 12");
        using ChildProcess ecg = Peer("--name Strap --type ECG --labels ECG --rate 130 --chunk 13");
        var lateness = new System.Collections.Concurrent.ConcurrentDictionary<string, double>();
        using IDisposable source =
            LslSource.Connect(new LslSourceOptions { Settings = settings, StreamName = "Band" }, _ => { }, TimeProvider.System)
            .Subscribe(item =>
            {
                if (item is SampleChunk chunk)
                    lateness[chunk.Stream.Name] = LslClock.Seconds(TimeProvider.System) - chunk.Timestamps.Span[^1];
            });
        await Eventually.Until(() => lateness.Count == 2
            && lateness.Values.All(late => Math.Abs(late) < 3), "both, on the local clock");
    }

    [Fact]
    public async Task Beds_that_share_a_discovery_each_get_their_own_stream_and_let_go_of_it()
    {
        var discovery = new LslDiscovery(_room.Settings);
        Sender[] bands = [_room.Add(Headband("bed1")), _room.Add(Headband("bed10"))];
        Sender stray = _room.Add(Strap());
        IDisposable[] beds = [.. bands.Select(band => LslSource
            .Connect(new LslSourceOptions { Discovery = discovery, StreamName = band.Info.Name, OwnHeartOnly = true },
            _ => { }, TimeProvider.System)
            .Subscribe())];
        await Bedroom.Connected(bands);
        beds[0].Dispose();
        await Eventually.Until(() => bands[0].Outlet.ConsumerCount == 0, "the first bed to disconnect");
        Assert.Equal((1, 0), (bands[1].Outlet.ConsumerCount, stray.Outlet.ConsumerCount));
        beds[1].Dispose();
    }
}
