using RealtimeSleep.Recordings.Files;

namespace RealtimeSleep.Recordings.Xdf;

/// <summary>
/// XDF. Its chunks may come in any order, so each stream has its own cursor and their blocks are merged by time.
/// </summary>
internal sealed class XdfRecording : Recording
{
    private const int BlockValues = 1 << 15;
    private const double LongestBlockSeconds = 10;

    // Each cursor passes every chunk, so merging costs streams × chunks.
    private const int MostMergedStreams = 64;

    private readonly XdfIndex _index;

    public XdfRecording(InputFile file) : base(file)
    {
        _index = new XdfIndex(file, Notify);
        Format = "XDF";
        StartTime = _index.StartTime;
        Streams = [.. _index.Streams.Select(stream => stream.Description)];
        XdfStream[] timed = Sampled(text: false) is { Length: > 0 } signals ? signals : Sampled(text: true);
        StartSeconds = timed.Length == 0 ? 0 : timed.Min(stream => stream.StartSeconds);
        DurationSeconds = timed.Length == 0 ? 0 : Math.Max(0, timed.Max(stream => stream.EndSeconds) - StartSeconds);
    }

    public override double? DurationSeconds { get; }

    public override IEnumerable<Annotation> ReadAnnotations()
    {
        foreach (var (chunks, stream, samples, clock) in ChunksOf(Sampled(text: true)))
        {
            while (samples.Read(chunks, []))
                yield return new Annotation(clock.Correct(samples.Stamp), 0, samples.Text) { StreamIndex = stream.Index };
        }
    }

    private protected override IEnumerable<RecordedBlock> Blocks()
    {
        var streams = Sampled(text: false);
        if (streams.Length > MostMergedStreams && !_index.IsInArrivalOrder)
        {
            Notify($"The file has over {MostMergedStreams} streams, "
                + "so they are read in the order written and not merged by time.");
        }
        return _index.IsInArrivalOrder || streams.Length is 1 or > MostMergedStreams
            ? InFileOrder(streams, tellsProgress: true)
            : Merged(streams);
    }

    private XdfStream[] Sampled(bool text) =>
        [.. _index.Streams.Where(stream => stream.HasSamples && stream.Description.IsText == text)];

    private IEnumerable<(XdfChunks, XdfStream, XdfSamples, XdfClock)> ChunksOf(XdfStream[] streams)
    {
        if (streams.Length == 0)
            yield break;
        var readers = streams.ToDictionary(
            s => s.Id, s => (Stream: s, Samples: new XdfSamples(File, s.Description, s.Format), Clock: new XdfClock(s.Clock)));
        using var chunks = new XdfChunks(File, Notify);
        chunks.SkipTo(streams.Min(stream => stream.FirstChunk));
        for (long last = streams.Max(stream => stream.LastChunk); chunks.MoveNext() && chunks.Start <= last;)
        {
            if (chunks.Tag != XdfTag.Samples || !readers.TryGetValue(chunks.StreamId, out var reader)
                || chunks.Start < reader.Stream.FirstChunk)
            {
                continue;
            }
            reader.Samples.BeginChunk(chunks);
            yield return (chunks, reader.Stream, reader.Samples, reader.Clock);
        }
    }

    private IEnumerable<RecordedBlock> InFileOrder(XdfStream[] streams, bool tellsProgress)
    {
        double[] stamps = new double[BlockValues / 4], values = new double[BlockValues];
        foreach (var (chunks, stream, samples, clock) in ChunksOf(streams))
        {
            int width = stream.Description.Channels.Count, room = Math.Min(stamps.Length, values.Length / width), count;
            do
            {
                for (count = 0; count < room && samples.Read(chunks, values.AsSpan(count * width, width)); count++)
                    stamps[count] = clock.Correct(samples.Stamp);
                if (tellsProgress)
                    Progress = (double)chunks.Position / _index.Length;
                if (count > 0)
                    yield return new RecordedBlock(stream.Index, stamps.AsMemory(0, count), values.AsMemory(0, count * width));
            }
            while (count == room);
        }
    }

    /// <summary>One stream's blocks, none longer than a few seconds, each with a time that never steps back.</summary>
    private IEnumerable<(RecordedBlock Block, double Seconds)> Timed(XdfStream stream)
    {
        int width = stream.Description.Channels.Count;
        double steppedBack = 0, latest = double.NegativeInfinity;
        foreach (var (_, stamps, values) in InFileOrder([stream], tellsProgress: false))
        {
            for (int start = 0, end; start < stamps.Length; start = end)
            {
                double first = stamps.Span[start];
                end = start + CountNearFirst(stamps.Span[start..]);
                steppedBack += first < latest - LongestBlockSeconds ? latest - first : 0;
                latest = stamps.Span[end - 1];
                yield return (new RecordedBlock(stream.Index, stamps[start..end], values[(start * width)..(end * width)]),
                    first + steppedBack);
            }
        }
    }

    private static int CountNearFirst(ReadOnlySpan<double> stamps)
    {
        int count = 1;
        while (count < stamps.Length && Math.Abs(stamps[count] - stamps[0]) < LongestBlockSeconds)
            count++;
        return count;
    }

    private IEnumerable<RecordedBlock> Merged(XdfStream[] streams)
    {
        var cursors = streams.Select(stream => Timed(stream).GetEnumerator()).ToList();
        try
        {
            var due = new PriorityQueue<IEnumerator<(RecordedBlock Block, double Seconds)>, double>(
                cursors.Where(cursor => cursor.MoveNext()).Select(cursor => (cursor, cursor.Current.Seconds)));
            while (due.TryDequeue(out var cursor, out double seconds))
            {
                Progress = Math.Clamp((seconds - StartSeconds) / Math.Max(1e-9, DurationSeconds ?? 0), Progress, 1);
                yield return cursor.Current.Block;
                if (cursor.MoveNext())
                    due.Enqueue(cursor, cursor.Current.Seconds);
            }
        }
        finally
        {
            cursors.ForEach(cursor => cursor.Dispose());
        }
    }
}
