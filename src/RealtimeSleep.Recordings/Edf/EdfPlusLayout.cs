using System.Globalization;
using System.Text;

namespace RealtimeSleep.Recordings.Edf;

/// <summary>The header and annotation lists of a continuous EDF+ or BDF+ file that is about to be written.</summary>
internal sealed class EdfPlusLayout
{
    /// <summary>
    /// The equipment field of version 1 of this writer's two conventions: the value under the digital minimum is a missing
    /// sample, and the transducer field is <c>type|device</c>.
    /// </summary>
    public const string Equipment = "RealtimeSleep_1";

    private const int TimeKeepingBytes = 24;
    private const int LabelChars = 16;
    private const int LongestTextChars = 500;
    public const double LargestValue = 9_999_999;

    private readonly IReadOnlyList<EdfPlusSignal> _signals;
    private readonly DateTime? _startTime;
    private readonly double _subsecond;
    private readonly Queue<byte[]> _lists;

    public EdfPlusLayout(
        IReadOnlyList<EdfPlusSignal> signals, double durationSeconds, DateTime? startTime, IEnumerable<Annotation> annotations,
            int bytesPerSample)
    {
        (_signals, BytesPerSample) = (signals, bytesPerSample);
        // EDF knows only the wall clock, and only these years.
        _startTime = startTime is { Year: >= 1985 and <= 2084 } time
            ? (time.Kind == DateTimeKind.Utc ? time.ToLocalTime() : time)
            : null;
        _subsecond = (double)((_startTime?.Ticks ?? 0) % TimeSpan.TicksPerSecond) / TimeSpan.TicksPerSecond;
        RecordSeconds = RecordSecondsFor(signals.Select(signal => signal.RateHz));
        Samples = [.. signals.Select(signal => SamplesPerRecord(signal.RateHz, RecordSeconds))];
        Ranges = [.. signals.Select(Range)];
        Records = Math.Max(1, (long)Math.Ceiling((durationSeconds / RecordSeconds) - 1e-9));
        _lists = new(annotations.Where(a => Math.Abs(a.OnsetSeconds) < 1e10).OrderBy(a => a.OnsetSeconds).Select(ToList));
        // With room for its share and one more, each record takes at least its share, so all of them fit.
        long share = (_lists.Sum(list => (long)list.Length) / Records) + _lists.Select(list => list.Length)
            .DefaultIfEmpty().Max();
        long annotationSamples = ((TimeKeepingBytes + share) / bytesPerSample) + 1;
        if (signals.Count >= Limits.Channels
            || (Samples.Sum(n => (long)n) + annotationSamples) * bytesPerSample > Limits.EdfRecordBytes || Records > 99_999_999)
        {
            throw new RecordingException("The recording has too many channels, samples or annotations for one EDF file.");
        }
        AnnotationBytes = (int)annotationSamples * bytesPerSample;
    }

    public int BytesPerSample { get; }

    public int RecordSeconds { get; }

    public long Records { get; }

    /// <summary>Of each signal in one record.</summary>
    public int[] Samples { get; }

    /// <summary>As the header's eight characters can state them.</summary>
    public (double Minimum, double Maximum)[] Ranges { get; }

    public int AnnotationBytes { get; }

    public int DigitalMaximum => (1 << ((8 * BytesPerSample) - 1)) - 1;

    /// <summary>
    /// The shortest record that holds a whole number of each signal's samples, or else a long one, to round them little.
    /// </summary>
    public static int RecordSecondsFor(IEnumerable<double> ratesHz) => Enumerable.Range(1, 60)
        .FirstOrDefault(seconds => ratesHz.All(rate => Math.Abs(SamplesPerRecord(rate, seconds) - (rate * seconds)) < 1e-4), 10);

    public static int SamplesPerRecord(double rateHz, int recordSeconds) => (int)Math.Max(1, Math.Round(rateHz * recordSeconds));

    public byte[] Header()
    {
        var invariant = CultureInfo.InvariantCulture;
        string kind = BytesPerSample == 3 ? "BDF" : "EDF";
        var text = new StringBuilder();
        void Put(int width, object value) =>
            text.Append(Ascii(value is double number ? Decimal(number) : $"{value}").PadRight(width), 0, width);
        void PutEach(int width, Func<int, object> value, object ofAnnotations)
        {
            for (int i = 0; i <= _signals.Count; i++)
                Put(width, i < _signals.Count ? value(i) : ofAnnotations);
        }
        text.Append(BytesPerSample == 3 ? "\u00FFBIOSEMI" : "0       ");
        Put(80, "X X X X");
        Put(80, $"Startdate {_startTime?.ToString("dd-MMM-yyyy", invariant).ToUpperInvariant() ?? "X"} X X {Equipment}");
        Put(16, (_startTime ?? new DateTime(1985, 1, 1)).ToString("dd.MM.yyHH.mm.ss", invariant));
        Put(8, (_signals.Count + 2) * EdfHeader.PartBytes);
        Put(44, $"{kind}+C");
        Put(8, Records);
        Put(8, RecordSeconds);
        Put(4, _signals.Count + 1);
        string[] labels = Labels();
        PutEach(LabelChars, i => labels[i], $"{kind} Annotations");
        PutEach(80, i => $"{_signals[i].Channel.Type}|{_signals[i].Device}", "");
        PutEach(8, i => Symbol(_signals[i].Channel.Unit), "");
        PutEach(8, i => Ranges[i].Minimum, -1.0);
        PutEach(8, i => Ranges[i].Maximum, 1.0);
        PutEach(8, _ => (double)-DigitalMaximum, -DigitalMaximum - 1.0);
        PutEach(8, _ => DigitalMaximum, DigitalMaximum);
        PutEach(80, _ => "", "");
        PutEach(8, i => Samples[i], AnnotationBytes / BytesPerSample);
        PutEach(32, _ => "", "");
        return Encoding.Latin1.GetBytes(text.ToString());
    }

    /// <summary>Fills a record's annotation signal with its time and as many of the waiting annotations as fit.</summary>
    public void FillAnnotations(long record, Span<byte> signal)
    {
        signal.Clear();
        signal = signal[Encoding.ASCII.GetBytes($"{Onset(record * RecordSeconds)}\u0014\u0014\0", signal)..];
        while (_lists.TryPeek(out byte[]? list) && list.AsSpan().TryCopyTo(signal))
            signal = signal[_lists.Dequeue().Length..];
    }

    /// <summary>Labels that would be alike once cut end in their channel's number.</summary>
    private string[] Labels()
    {
        static string Cut(string label, int chars) => label[..Math.Min(label.Length, chars)].TrimEnd();
        string[] labels = [.. _signals.Select((signal, i) => Cut(Ascii(signal.Channel.Label), LabelChars) is var label
            && label is not ("" or "EDF Annotations" or "BDF Annotations") ? label : $"Channel {i + 1}")];
        var counts = labels.CountBy(label => label).ToDictionary();
        return [.. labels.Select(
            (label, i) => counts[label] > 1 ? $"{Cut(label, LabelChars - $"-{i + 1}".Length)}-{i + 1}" : label)];
    }

    private byte[] ToList(Annotation annotation)
    {
        string text = string.Concat(annotation.Text.Take(LongestTextChars).Select(c => char.IsControl(c) ? ' ' : c));
        string duration = annotation.DurationSeconds is > 0 and < 1e10 ? $"\u0015{Decimal(annotation.DurationSeconds)}" : "";
        return Encoding.UTF8.GetBytes($"{Onset(annotation.OnsetSeconds)}{duration}\u0014{text}\u0014\0");
    }

    private string Onset(double seconds) => (seconds + _subsecond < 0 ? "-" : "+") + Decimal(Math.Abs(seconds + _subsecond));

    private static string Decimal(double value) => (value + 0.0).ToString("0.#######", CultureInfo.InvariantCulture);

    private static (double, double) Range(EdfPlusSignal signal)
    {
        double low = Fit(signal.Minimum, Math.Floor), high = Fit(signal.Maximum, Math.Ceiling);
        return low < high ? (low, high) : low < LargestValue ? (low, Fit(low + 1, Math.Ceiling)) : (low - 1, low);
    }

    /// <summary>Rounds outwards to the most decimals that eight characters hold.</summary>
    private static double Fit(double value, Func<double, double> outwards)
    {
        value = double.IsNaN(value) ? 0 : Math.Clamp(value, -LargestValue, LargestValue);
        for (double scale = 1e6; ; scale /= 10)
        {
            if (outwards(value * scale) / scale is var rounded && Decimal(rounded).Length <= 8)
                return rounded;
        }
    }

    // Readers know only the symbols. MNE-LSL writes a power of ten of volts.
    public static string Symbol(string unit) => unit.ToLowerInvariant() switch
    {
        "microvolts" or "microvolt" or "µv" or "μv" or "uv" or "-6" => "uV",
        "millivolts" or "millivolt" or "-3" => "mV",
        "volts" or "volt" or "0" => "V",
        _ => unit,
    };

    private static string Ascii(string text) =>
        string.Concat(text.Select(c => c is 'µ' or 'μ' ? 'u' : c is >= ' ' and <= '~' ? c : '_'));
}
