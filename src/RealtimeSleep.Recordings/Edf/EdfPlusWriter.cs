using RealtimeSleep.Recordings.Edf;

namespace RealtimeSleep.Recordings;

/// <summary>
/// Writes continuous EDF+ of a known duration. Signals may be written in any order and any pieces, with one record of each
/// in memory. Failures of the output come as its own exceptions.
/// </summary>
public sealed class EdfPlusWriter : IDisposable
{
    private readonly Stream _output;
    private readonly EdfPlusLayout _layout;
    private readonly byte[] _record;
    private readonly int[] _firstBytes;
    private readonly long[] _written;
    private readonly long _dataStart;
    private bool _closed;

    /// <summary>Begins a file.</summary>
    /// <param name="output">Where to write; it must be able to seek, and is disposed with the writer.</param>
    /// <param name="signals">The signals, at any rates.</param>
    /// <param name="durationSeconds">How long they are. Samples after the last whole record that this needs are dropped.</param>
    /// <param name="startTime">When they began; a UTC time is written as local time.</param>
    /// <param name="annotations">With onsets in seconds from the first sample.</param>
    /// <param name="use24Bits">Writes BDF+, whose steps are 256 times finer.</param>
    /// <exception cref="RecordingException">One file cannot hold so much.</exception>
    public EdfPlusWriter(Stream output, IReadOnlyList<EdfPlusSignal> signals, double durationSeconds,
        DateTime? startTime = null, IEnumerable<Annotation>? annotations = null, bool use24Bits = false)
    {
        if (signals.Any(signal => signal.RateHz is not (> 0 and <= Limits.RateHz)))
            throw new ArgumentException($"Each signal needs a rate above 0 and up to {Limits.RateHz} Hz.", nameof(signals));
        _output = output;
        _layout = new EdfPlusLayout(signals, durationSeconds, startTime, annotations ?? [], use24Bits ? 3 : 2);
        _firstBytes = new int[signals.Count + 1];
        for (int i = 0; i < signals.Count; i++)
            _firstBytes[i + 1] = _firstBytes[i] + (_layout.Samples[i] * _layout.BytesPerSample);
        _record = new byte[_firstBytes[^1] + _layout.AnnotationBytes];
        _written = new long[signals.Count];
        output.Write(_layout.Header());
        _dataStart = output.Position;
    }

    /// <summary>
    /// Appends to one signal. NaN is stored as missing, which <see cref="Recording"/> gives back and others show as the minimum.
    /// </summary>
    public void Write(int signalIndex, ReadOnlySpan<double> values)
    {
        var (minimum, maximum) = _layout.Ranges[signalIndex];
        int samples = _layout.Samples[signalIndex], width = _layout.BytesPerSample, top = _layout.DigitalMaximum;
        double gain = 2.0 * top / (maximum - minimum);
        var own = _record.AsSpan(_firstBytes[signalIndex], samples * width);
        var (record, next) = Math.DivRem(_written[signalIndex], samples);
        foreach (double value in values)
        {
            int digital = double.IsNaN(value)
                ? -top - 1
                : (int)Math.Round(Math.Clamp(((value - minimum) * gain) - top, -top, top));
            for (int part = 0; part < width; part++)
                own[((int)next * width) + part] = (byte)(digital >> (8 * part));
            if (++next == samples)
            {
                WriteAt(record, _firstBytes[signalIndex], own);
                (record, next) = (record + 1, 0);
            }
        }
        _written[signalIndex] += values.Length;
    }

    /// <summary>Fills what is left of each signal with missing samples, writes the annotations and closes the output.</summary>
    public void Dispose()
    {
        if (_closed)
            return;
        _closed = true;
        using (_output)
        {
            for (int signal = 0; signal < _written.Length; signal++)
                WriteMissing(signal, (_layout.Records * _layout.Samples[signal]) - _written[signal]);
            var annotations = _record.AsSpan(_firstBytes[^1]);
            for (long record = 0; record < _layout.Records; record++)
            {
                _layout.FillAnnotations(record, annotations);
                WriteAt(record, _firstBytes[^1], annotations);
            }
        }
    }

    internal void WriteMissing(int signalIndex, long count)
    {
        Span<double> missing = stackalloc double[256];
        missing.Fill(double.NaN);
        for (; count > 0; count -= missing.Length)
            Write(signalIndex, missing[..(int)Math.Min(count, missing.Length)]);
    }

    private void WriteAt(long record, int firstByte, ReadOnlySpan<byte> bytes)
    {
        if (record >= _layout.Records)
            return;
        _output.Position = _dataStart + (record * _record.Length) + firstByte;
        _output.Write(bytes);
    }
}
