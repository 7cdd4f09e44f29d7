using System.Collections.Concurrent;
using System.Reactive.Linq;
using Microsoft.Extensions.Time.Testing;
using RealtimeSleep.Lsl;
using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Monitoring.Sources;
using RealtimeSleep.Monitoring.Sources.Live;
using RealtimeSleep.Recordings;

namespace RealtimeSleep.Monitoring.Tests.Sources.Live;

public sealed class RecordingServerTests
{
    [Theory]
    [InlineData(double.PositiveInfinity)]
    [InlineData(300)]
    public async Task A_monitor_gives_the_events_of_a_replay_with_EEG_and_ECG_at_two_rates(double speed)
    {
        using var folder = new TempFolder();
        using var recording = Recording.Open(TwoRateEdf(folder, seconds: 300));
        string[] replayed =
            [.. RecordingSource.Read(recording).Monitor(new MonitorOptions()).ToEnumerable().Where(IsCompared).Select(Text)];
        LslSettings settings = Bedroom.Isolated();
        using var server = new RecordingServer(recording, settings, "Night");
        ConcurrentQueue<string> live = new();
        // Without pulses, a loaded machine cannot pass for a silent sender.
        using IDisposable monitor =
            LslSource.Connect(new LslSourceOptions { Settings = settings }, _ => { }, new FakeTimeProvider())
            .Monitor(new MonitorOptions()).Where(IsCompared).Subscribe(found => live.Enqueue(Text(found)));
        await server.WaitForConsumersAsync(default).WaitAsync(Eventually.Deadline);
        await server.ServeAsync(speed, double.PositiveInfinity, default).WaitAsync(Eventually.Deadline);
        await Eventually.Until(() => live.Count >= replayed.Length, "the last event");
        Assert.InRange(replayed.Length, 380, 500);
        Assert.Equal(replayed, live);
    }

    [Fact]
    public async Task In_real_time_it_sends_only_what_is_due_of_every_stream_with_labels_and_units()
    {
        using var folder = new TempFolder();
        using var recording = Recording.Open(TwoRateEdf(folder, seconds: 30));
        LslSettings settings = Bedroom.Isolated();
        using var server = new RecordingServer(recording, settings);
        StreamInlet[] inlets = await Task.WhenAll(server.Streams.Select(stream => LslClient.Managed(settings).OpenAsync(stream)));
        Task serving = server.ServeAsync(speed: 1, durationSeconds: 0.5, default);
        int[] counts = await Task.WhenAll(inlets.Select(async inlet =>
        {
            int count = 0;
            await Assert.ThrowsAsync<StreamLostException>(async () =>
            {
                while (await inlet.ReadAsync() is var block)
                {
                    Assert.InRange(block.Timestamps.Span[^1], 0, LslClock.Seconds(TimeProvider.System) + 0.002);
                    count += block.Count;
                }
            });
            return count;
        })).WaitAsync(Eventually.Deadline);
        await serving.WaitAsync(Eventually.Deadline);
        Assert.Equal([125, 100], counts);
        Assert.Equal(new ChannelInfo("ECG", "uV", "ECG"), Assert.Single(inlets[1].Info.Channels));
    }

    // A live run has no end, so it has no summary, and its last seconds wait for more.
    private static bool IsCompared(MonitorEvent found) => found.Time < 295;

    private static string Text(MonitorEvent found) => found.ToJson();

    /// <summary>F3 and F4 at 250 Hz and an ECG at 200 Hz, in records of 30 s.</summary>
    private static string TwoRateEdf(TempFolder folder, int seconds)
    {
        (string Label, int RateHz, Func<double, double> Signal)[] signals =
            [("EEG F3", 250, Wearer.Left), ("EEG F4", 250, Wearer.Right), ("ECG", 200, Wearer.Ecg)];
        string Each(int width, object value) => string.Concat(signals.Select(_ => $"{value}".PadRight(width)));
        using var file = new BinaryWriter(File.Create(folder.File("night.edf")));
        file.Write(($"{0,-168}01.01.2622.00.00{1024,-52}{seconds / 30,-8}{30,-8}{3,-4}"
            + string.Concat(signals.Select(s => $"{s.Label,-16}"))
            + Each(80, "") + Each(8, "uV") + Each(8, -2000) + Each(8, 2000) + Each(8, -20000) + Each(8, 20000) + Each(80, "")
            + string.Concat(signals.Select(s => $"{s.RateHz * 30,-8}")) + Each(32, "")).ToCharArray());
        for (int start = 0; start < seconds; start += 30)
        {
            foreach ((_, int rateHz, Func<double, double> signal) in signals)
            {
                for (int n = 0; n < rateHz * 30; n++)
                    file.Write((short)(10 * signal(start + ((double)n / rateHz))));
            }
        }

        return folder.File("night.edf");
    }
}
