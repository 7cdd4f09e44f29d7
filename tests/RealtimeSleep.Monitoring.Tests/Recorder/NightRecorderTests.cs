using System.Collections.Concurrent;
using Microsoft.Extensions.Time.Testing;
using RealtimeSleep.Monitoring.Recorder;
using RealtimeSleep.Monitoring.Sources;
using RealtimeSleep.Recordings;

namespace RealtimeSleep.Monitoring.Tests.Recorder;

public sealed class NightRecorderTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly FakeTimeProvider _clock = new(new DateTimeOffset(2025, 3, 4, 22, 30, 0, TimeSpan.Zero));
    private readonly ConcurrentQueue<string> _notices = [];
    private readonly SourceStream _eeg = Eeg();

    private string NightPath => _folder.File("night.xdf");

    [Fact]
    public async Task Gives_back_each_connection_exactly_and_in_order_of_arrival()
    {
        double[] reused = [Math.PI, double.NaN];
        await using (var recorder = new NightRecorder(NightPath, _notices.Enqueue, _clock))
        {
            recorder.Mark("early");
            recorder.Write(new SampleChunk(_eeg, new[] { 1.7e9, 1.7e9 + 0.1 }, reused));
            reused[0] = 1e-7;
            recorder.Write(new SampleChunk(Eeg(), new[] { 5.0, 4 }, reused));
            recorder.Mark("alert raised");
            recorder.Write(Chunk(3));
        }

        using var recording = Recording.Open(NightPath);
        var blocks = Blocks(NightPath);
        Assert.Equal([1, 2, 1], blocks.Select(block => block.StreamIndex));
        Assert.Equal([1.7e9, 1.7e9 + 0.1, 5, 4, 3], blocks.SelectMany(block => block.Timestamps.ToArray()));
        Assert.Equal([Math.PI, double.NaN, 1e-7, double.NaN, 3], blocks.SelectMany(block => block.Values.ToArray()));
        Assert.Equal([(1.7e9 + 0.1, "early"), (4, "alert raised")],
            recording.ReadAnnotations().Select(a => (a.OnsetSeconds, a.Text)));
        Assert.Equal(new RecordedChannel("AF7", "microvolts", "EEG"), recording.Streams[2].Channels[0]);
        Assert.Equal(("Muse", "id", _clock.GetUtcNow().UtcDateTime),
            (recording.Streams[1].Name, recording.Streams[1].SourceId, recording.StartTime));
    }

    [Fact]
    public async Task Within_five_seconds_the_samples_can_be_read_from_a_file_that_was_never_closed()
    {
        await using var recorder = new NightRecorder(NightPath, _notices.Enqueue, _clock);
        await Eventually.Until(() => !_notices.IsEmpty, "the file");
        recorder.Write(Chunk(1));

        _clock.Advance(TimeSpan.FromSeconds(5));

        await Eventually.Until(() => Blocks(NightPath).Count == 1, "the flush");
    }

    [Fact]
    public async Task Never_overwrites_and_is_for_its_owner_alone()
    {
        File.WriteAllText(NightPath, "last night");

        await new NightRecorder(NightPath, _notices.Enqueue, _clock).DisposeAsync();
        await new NightRecorder(_folder.Path, _notices.Enqueue, _clock).DisposeAsync();
        await new NightRecorder(_folder.Write("empty.xdf", ""), _notices.Enqueue, _clock).DisposeAsync();

        string[] paths = [_folder.File("night-2.xdf"), _folder.File("night-2025-03-04-2230.xdf"), _folder.File("empty.xdf")];
        Assert.Equal("last night", File.ReadAllText(NightPath));
        Assert.Equal(paths.Select(path => $"Recording to {path}."), _notices);
        foreach (string path in paths)
        {
            if (!OperatingSystem.IsWindows())
                Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(path));
        }
    }

    [Fact]
    public async Task A_full_disk_gives_one_warning_and_keeps_what_was_written()
    {
        byte[] disk = new byte[4000];
        await using (var recorder = Recorder(new MemoryStream(disk)))
        {
            for (int second = 0; second < 1000; second++)
            {
                recorder.Write(Chunk(second));
                _clock.Advance(TimeSpan.FromSeconds(1));
            }
        }

        File.WriteAllBytes(NightPath, disk);
        Assert.Contains("monitoring goes on", Assert.Single(_notices));
        Assert.InRange(Blocks(NightPath).Count, 30, 200);
    }

    [Fact]
    public async Task A_place_that_cannot_be_written_gives_one_warning()
    {
        string underAFile = Path.Combine(_folder.Write("file", "x"), "night.xdf");
        await using (var recorder = new NightRecorder(underAFile, _notices.Enqueue, _clock))
            recorder.Write(Chunk(1));

        Assert.Contains("--record", Assert.Single(_notices));
    }

    [Fact]
    public async Task A_stalled_disk_costs_samples_but_never_blocks_or_fills_memory()
    {
        using var diskAnswers = new ManualResetEventSlim();
        var recorder = new NightRecorder(
            () =>
            {
                diskAnswers.Wait();
                return new NightFile(File.Create(NightPath), _clock.GetLocalNow());
            },
            _notices.Enqueue,
            _clock);
        double[] megabyte = new double[1 << 17];

        for (int i = 0; i < 40; i++)
            recorder.Write(new SampleChunk(_eeg, megabyte, megabyte));
        recorder.Mark("kept");
        diskAnswers.Set();
        await recorder.DisposeAsync();

        using var recording = Recording.Open(NightPath);
        Assert.Contains("too slow", Assert.Single(_notices));
        Assert.InRange(new FileInfo(NightPath).Length, NightRecorder.QueueBytes / 2, NightRecorder.QueueBytes * 1.1);
        Assert.Equal("kept", Assert.Single(recording.ReadAnnotations()).Text);
    }

    [Fact]
    public async Task A_night_of_reconnections_stays_readable()
    {
        await using (var recorder = Recorder(File.Create(NightPath)))
        {
            for (int i = 0; i < 5000; i++)
                recorder.Write(Chunk(i) with { Stream = Eeg() });
        }

        Assert.Equal(5000, Blocks(NightPath).Count);
    }

    public void Dispose() => _folder.Dispose();

    private static SourceStream Eeg() => new("Muse", "EEG", 256, [new SourceChannel("AF7", "microvolts", "EEG")])
    {
        SourceId = "id",
    };

    private static List<RecordedBlock> Blocks(string path)
    {
        using var recording = Recording.Open(path);
        return [.. recording.ReadBlocks()
            .Select(block => new RecordedBlock(block.StreamIndex, block.Timestamps.ToArray(), block.Values.ToArray()))];
    }

    private SampleChunk Chunk(double stamp) => new(_eeg, new[] { stamp }, new[] { stamp });

    private NightRecorder Recorder(Stream output) =>
        new(() => new NightFile(output, _clock.GetLocalNow()), _notices.Enqueue, _clock);
}
