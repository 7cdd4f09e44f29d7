using RealtimeSleep.Recordings.Files;

namespace RealtimeSleep.Recordings.Edf;

/// <summary>EDF, EDF+ and BDF, one data record at a time. Signals of one rate form a stream.</summary>
internal sealed class EdfRecording : Recording
{
    // A long record is handed out in slices, so that its streams stay in step and the buffers small.
    private const double SliceSeconds = 10;
    private const int SliceBytes = 1 << 18;

    private readonly EdfHeader _header;
    private readonly EdfSignal[][] _streams;
    private readonly EdfSignal[] _annotationSignals;
    private readonly long _records;
    private readonly bool _hasGaps;
    private readonly double _firstOnsetSeconds;

    public EdfRecording(InputFile file) : base(file)
    {
        _header = new EdfHeader(file, Notify);
        _records = CountRecords();
        _annotationSignals = [.. _header.Signals.Where(signal => signal.HoldsAnnotations)];
        _hasGaps = _header.Format.EndsWith("+D", StringComparison.Ordinal);
        _firstOnsetSeconds = OnsetOf(0) ?? 0;

        EdfSignal[] signals = [.. _header.Signals.Where(signal => !signal.HoldsAnnotations && signal.Samples > 0)];
        string[] labels = ChannelLabels.Distinguish([.. signals.Select(signal => signal.Label)]);
        if (!labels.SequenceEqual(signals.Select(signal => signal.Label)))
            Notify("Some channels share a label; they are told apart by -0, -1 and so on.");
        _streams = [.. signals.Select((s, i) => s with { Label = labels[i] })
            .GroupBy(s => (s.Samples, s.Device), (_, same) => same.ToArray())];
        Format = _header.Format;
        StartTime = _header.StartTime?.AddSeconds(_firstOnsetSeconds);
        Streams = [.. _streams.Select(Describe)];
    }

    public override double? DurationSeconds => _streams.Length == 0 ? null
        : _hasGaps && OnsetOf(_records - 1) is double last ? last - _firstOnsetSeconds + _header.RecordSeconds
        : _records * _header.RecordSeconds;

    public override IEnumerable<Annotation> ReadAnnotations()
    {
        using var cursor = File.OpenCursor();
        var found = new List<Annotation>();
        for (long record = 0; record < _records && _annotationSignals.Length > 0; record++)
        {
            found.Clear();
            foreach (var signal in _annotationSignals)
            {
                if (!EdfAnnotations.Read(Take(cursor, record, signal), _firstOnsetSeconds, found))
                    Notify("Some annotations are damaged and were left out.");
            }
            foreach (var annotation in found)
                yield return annotation;
        }
    }

    private protected override IEnumerable<RecordedBlock> Blocks()
    {
        if (_records == 0 || _streams.Length == 0)
            yield break;
        using var content = File.OpenContent(out _);
        content.ReadAtLeast(new byte[_header.HeaderBytes], _header.HeaderBytes, throwOnEndOfStream: false);
        byte[] bytes = new byte[_header.RecordBytes];
        int slices = (int)Math.Ceiling(Math.Max(_header.RecordSeconds / SliceSeconds, (double)bytes.Length / SliceBytes));
        slices = Math.Min(slices, _streams.Max(signals => signals[0].Samples));
        double[] stamps = new double[_streams.Max(signals => (signals[0].Samples / slices) + 1)];
        double[] values = new double[_streams.Max(signals => ((signals[0].Samples / slices) + 1) * signals.Length)];
        double onset = -_header.RecordSeconds;
        for (long record = 0; record < _records; record++)
        {
            if (content.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
                throw File.Error("the file shrank while it was being read.");
            onset = _hasGaps ? StatedOnset(bytes, onset + _header.RecordSeconds) : record * _header.RecordSeconds;
            Progress = (double)record / _records;
            for (long slice = 0; slice < slices; slice++)
            {
                for (int stream = 0; stream < _streams.Length; stream++)
                {
                    int samples = _streams[stream][0].Samples;
                    int first = (int)(samples * slice / slices), count = (int)(samples * (slice + 1) / slices) - first;
                    if (count == 0)
                        continue;
                    Decode(stream, bytes, onset, first, stamps.AsSpan(0, count), values);
                    if (WithoutPadding(stream, stamps.AsMemory(0, count), values) is { Timestamps.IsEmpty: false } block)
                        yield return block;
                }
            }
        }
    }

    private void Decode(int stream, byte[] record, double onset, int first, Span<double> stamps, Span<double> values)
    {
        var signals = _streams[stream];
        double rateHz = Streams[stream].RateHz;
        int width = _header.BytesPerSample, missing = _header.IsOwn ? -1 << ((8 * width) - 1) : int.MinValue;
        for (int i = 0; i < stamps.Length; i++)
            stamps[i] = onset + ((first + i) / rateHz);
        for (int channel = 0; channel < signals.Length; channel++)
        {
            var (_, _, gain, offset, _, firstByte) = signals[channel];
            for (int i = 0, at = firstByte + (first * width); i < stamps.Length; i++, at += width)
            {
                int digital = width == 2
                    ? record[at] | ((sbyte)record[at + 1] << 8)
                    : record[at] | (record[at + 1] << 8) | ((sbyte)record[at + 2] << 16);
                values[(i * signals.Length) + channel] = digital == missing ? double.NaN : (digital * gain) + offset;
            }
        }
    }

    /// <summary>Leaves out samples at either end that no channel has, so that a filled gap is a gap again.</summary>
    private RecordedBlock WithoutPadding(int stream, Memory<double> stamps, double[] values)
    {
        int width = _streams[stream].Length, first = 0, end = stamps.Length * width;
        while (first < end && double.IsNaN(values[first]))
            first++;
        while (first < end && double.IsNaN(values[end - 1]))
            end--;
        (first, end) = (first / width, (end + width - 1) / width);
        return new RecordedBlock(stream, stamps[first..end], values.AsMemory((first * width)..(end * width)));
    }

    private double StatedOnset(byte[] record, double expected)
    {
        if (_annotationSignals is [var signal, ..]
            && EdfAnnotations.RecordOnset(
                record.AsSpan(signal.FirstByte, signal.Samples * _header.BytesPerSample)) is double onset)
        {
            return onset - _firstOnsetSeconds;
        }
        Notify("Some records do not say when they start; each is taken to follow the one before.");
        return expected;
    }

    private double? OnsetOf(long record)
    {
        if (_annotationSignals.Length == 0 || _records == 0)
            return null;
        using var cursor = File.OpenCursor();
        var signal = Take(cursor, record, _annotationSignals[0]);
        // A list with a duration is an annotation, from a writer that left the time-keeping list out.
        return signal.IndexOfAny(EdfAnnotations.TextEnd, EdfAnnotations.DurationStart) is > 0 and var end
            && signal[end..] is [EdfAnnotations.TextEnd, EdfAnnotations.TextEnd, ..] ? EdfAnnotations.RecordOnset(signal) : null;
    }

    private ReadOnlySpan<byte> Take(ByteCursor cursor, long record, EdfSignal signal)
    {
        cursor.SkipTo(_header.HeaderBytes + (record * _header.RecordBytes) + signal.FirstByte);
        return cursor.Take(signal.Samples * _header.BytesPerSample);
    }

    private long CountRecords()
    {
        long present = (File.Length - _header.HeaderBytes) / _header.RecordBytes, declared = _header.DeclaredRecords;
        if (declared < 0 || (declared == 0 && present > 0))
            Notify($"The header gives no record count, as when a recorder is interrupted; reading the {present} records there.");
        else if (declared > present)
            Notify($"The file is cut short; reading the {present} of its {declared} records that are there.");
        else if (declared < present)
            Notify($"The file holds {present} records, but only the {declared} that its header declares are read.");
        return declared > 0 ? Math.Min(declared, present) : present;
    }

    private RecordedStream Describe(EdfSignal[] signals)
    {
        double rateHz = signals[0].Samples / _header.RecordSeconds;
        if (Math.Abs(rateHz - Math.Round(rateHz)) < rateHz * 1e-12)
            rateHz = Math.Round(rateHz);
        string name = signals[0].Device != ""
            ? signals[0].Device
            : FormattableString.Invariant($"{Format[..3]} {rateHz:0.###} Hz");
        return new RecordedStream(name, "", "", rateHz,
            [.. signals.Select(signal => new RecordedChannel(signal.Label, signal.Unit, signal.Type))]);
    }
}
