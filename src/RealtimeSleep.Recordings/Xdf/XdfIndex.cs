using System.Buffers.Binary;
using System.Globalization;
using RealtimeSleep.Recordings.Files;

namespace RealtimeSleep.Recordings.Xdf;

/// <summary>What one pass shows of a stream. Its stamps are on the sender's clock.</summary>
internal sealed class XdfStream(int index, uint id, RecordedStream description, XdfFormat format)
{
    public int Index => index;

    public uint Id => id;

    public RecordedStream Description => description;

    public XdfFormat Format => format;

    public List<ClockOffset> Offsets { get; } = [];

    public ClockSpan[] Clock { get; set; } = [ClockSpan.Constant(0)];

    public bool HasSamples => !double.IsNaN(FirstStamp);

    public double FirstStamp { get; set; } = double.NaN;

    public double LastStamp { get; set; }

    public long FirstChunk { get; set; }

    public long LastChunk { get; set; }

    /// <summary>
    /// A steady clock counts from a computer's start, and never reaches the 20 years that Unix time has passed.
    /// </summary>
    public bool StampsUnixTime => FirstStamp > 6e8;

    public double StartSeconds => new XdfClock(Clock).Correct(FirstStamp);

    public double EndSeconds => Clock.Reverse().MinBy(span => span.DistanceTo(LastStamp))!.Correct(LastStamp)
        + (description.RateHz > 1e-9 ? 1 / description.RateHz : 0);
}

/// <summary>One pass through an XDF file, for its streams, which may begin anywhere, and their clocks.</summary>
internal sealed class XdfIndex
{
    private const int MostMeetings = 101;

    private readonly InputFile _file;
    private readonly Action<string> _notify;
    private readonly Dictionary<uint, (XdfStream Stream, XdfSamples Samples)> _byId = [];
    private readonly List<(XdfStream Steady, double Stamp, double UnixStamp)> _meetings = [];
    private XdfStream? _latest;
    private int _offsets;
    private int _channels;

    public XdfIndex(InputFile file, Action<string> notify)
    {
        (_file, _notify) = (file, notify);
        using var chunks = new XdfChunks(file, notify);
        while (chunks.MoveNext())
            Add(chunks);
        Length = chunks.Position;
        if (Streams.Count == 0)
            throw file.Error("this XDF file holds no streams: it ends, or is damaged, before the first.");
        if (!IsInArrivalOrder)
            FitClocks();
    }

    public List<XdfStream> Streams { get; } = [];

    public DateTime? StartTime { get; private set; }

    public long Length { get; }

    /// <summary>Whether it is a monitor's own recording, to be read back exactly as it came.</summary>
    public bool IsInArrivalOrder { get; private set; }

    private void Add(XdfChunks chunks)
    {
        if (chunks.Tag == XdfTag.FileHeader)
            ReadFileHeader(chunks);
        else if (chunks.Tag == XdfTag.StreamHeader)
            ReadStreamHeader(chunks);
        else if (chunks.Tag is not (XdfTag.Samples or XdfTag.ClockOffset))
            return;
        else if (!_byId.TryGetValue(chunks.StreamId, out var known))
            _notify("Some samples belong to no readable stream header, and are left out.");
        else if (chunks.Tag == XdfTag.Samples)
            ReadSamples(chunks, known.Stream, known.Samples);
        else
            ReadOffset(chunks, known.Stream);
    }

    private void ReadFileHeader(XdfChunks chunks)
    {
        if (XdfXml.Read(_file, chunks) is not { } info)
            return;
        if (DateTime.TryParse(XdfXml.Text(info, "datetime"), CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal,
            out var time))
        {
            StartTime = time;
        }
        string version = XdfXml.Text(info, XdfXml.ArrivalOrderElement);
        IsInArrivalOrder = version != "";
        if (IsInArrivalOrder && version != $"{XdfXml.ArrivalOrderVersion}")
        {
            throw _file.Error(
                $"it was recorded in format {Printable.Quote(version)} by a newer RealtimeSleep. Update this one to read it.");
        }
    }

    private void ReadStreamHeader(XdfChunks chunks)
    {
        if (_byId.ContainsKey(chunks.StreamId) || XdfXml.Read(_file, chunks) is not { } info)
            return;
        var description = XdfXml.ToStream(_file, info);
        if (Streams.Count == Limits.Streams || (_channels += description.Channels.Count) > Limits.ChannelsInAllStreams)
        {
            throw _file.Error(
                $"it is past the limit of {Limits.Streams} streams, or of {Limits.ChannelsInAllStreams} channels in all.");
        }
        string format = XdfXml.Text(info, "channel_format");
        if (Enum.GetValues<XdfFormat>().Where(known => format.Equals($"{known}", StringComparison.OrdinalIgnoreCase))
            .ToArray() is not [var parsed]
            || description.Channels.Count == 0)
        {
            _notify($"Stream {Printable.Quote(description.Name)} has no channels of a known format, and is left out.");
            return;
        }
        Streams.Add(
            new XdfStream(Streams.Count, chunks.StreamId, description with { IsText = parsed == XdfFormat.String }, parsed));
        _byId[chunks.StreamId] = (Streams[^1], new XdfSamples(_file, description, parsed));
    }

    private void ReadSamples(XdfChunks chunks, XdfStream stream, XdfSamples samples)
    {
        samples.BeginChunk(chunks);
        if (!samples.Read(chunks, []))
            return;
        if (!stream.HasSamples)
            (stream.FirstStamp, stream.FirstChunk) = (samples.Stamp, chunks.Start);
        do
            stream.LastStamp = samples.Stamp;
        while (samples.Read(chunks, []));
        stream.LastChunk = chunks.Start;
        if (_latest is { } other && other.StampsUnixTime != stream.StampsUnixTime && _meetings.Count < MostMeetings)
        {
            _meetings.Add(
                other.StampsUnixTime ? (stream, stream.LastStamp, other.LastStamp) : (other, other.LastStamp, stream.LastStamp));
        }
        _latest = stream;
    }

    private void ReadOffset(XdfChunks chunks, XdfStream stream)
    {
        if (++_offsets > Limits.ClockOffsets)
            throw _file.Error($"it is past the limit of {Limits.ClockOffsets} clock offsets.");
        if (!chunks.TryTake(16, out var bytes))
            return;
        var offset = new ClockOffset(BinaryPrimitives.ReadDoubleLittleEndian(bytes),
            BinaryPrimitives.ReadDoubleLittleEndian(bytes[8..]));
        if (Math.Abs(offset.Seconds) < 1e12 && Math.Abs(offset.OffsetSeconds) < 1e12)
            stream.Offsets.Add(offset);
    }

    private void FitClocks()
    {
        XdfStream[] sampled = [.. Streams.Where(stream => stream.HasSamples)];
        // Senders that stamp Unix time still answer clock probes with their steady clock, so those offsets do not apply.
        foreach (var stream in sampled.Where(
            s => !s.StampsUnixTime || (s.Offsets is [var first, ..] && Math.Abs(first.Seconds - s.FirstStamp) < 1e6)))
        {
            stream.Clock = ClockSpan.Fit(stream.Offsets);
            if (stream.Clock.Length > 1)
            {
                _notify($"The clock of stream {Printable.Quote(stream.Description.Name)} was reset; its parts are put back "
                    + "in line.");
            }
        }
        XdfStream[] unix = [.. sampled.Where(stream => stream.StartSeconds > 6e8)], steady = [.. sampled.Except(unix)];
        if (unix.Length == 0 || steady.Length == 0)
            return;
        // Chunks that lie side by side arrived together, unless the streams were written one after the other.
        double shift = _meetings.Count > 2
            ? Median.Of(
                _meetings.Select(meeting => new XdfClock(meeting.Steady.Clock).Correct(meeting.Stamp) - meeting.UnixStamp))
            : steady.Min(stream => stream.StartSeconds) - unix.Min(stream => stream.FirstStamp);
        foreach (var stream in unix)
            stream.Clock = [ClockSpan.Constant(shift)];
        _notify("Some streams are stamped in Unix time and some on the LSL clock; they are aligned by when they arrived.");
    }
}
