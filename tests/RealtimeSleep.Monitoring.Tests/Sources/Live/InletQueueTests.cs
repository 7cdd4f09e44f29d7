using System.Collections.Concurrent;
using RealtimeSleep.Monitoring.Sources;
using RealtimeSleep.Monitoring.Sources.Live;

namespace RealtimeSleep.Monitoring.Tests.Sources.Live;

public sealed class InletQueueTests
{
    [Fact]
    public async Task Behind_a_stalled_pipeline_the_oldest_samples_give_way_and_are_counted_once()
    {
        using var stalled = new ManualResetEventSlim();
        var stream = new SourceStream("Band", "EEG", 100, [new("F3")]);
        ConcurrentQueue<double> delivered = new();
        ConcurrentQueue<string> notices = new();
        var queue = new InletQueue(
            item =>
            {
                stalled.Wait();
                delivered.Enqueue(((SampleChunk)item).Timestamps.Span[0]);
            },
            notices.Enqueue,
            capacity: 2500);
        for (int chunk = 0; chunk < 50; chunk++)
            queue.Add(new SampleChunk(stream, Enumerable.Repeat((double)chunk, 100).ToArray(), new double[100]));
        stalled.Set();
        await Eventually.Until(() => delivered.Contains(49), "the newest chunk");
        Assert.Equal(Enumerable.Range(39, 11).Select(chunk => (double)chunk), delivered.TakeLast(11));
        Assert.Contains($"oldest {(50 - delivered.Count) * 100} samples", Assert.Single(notices));
    }
}
