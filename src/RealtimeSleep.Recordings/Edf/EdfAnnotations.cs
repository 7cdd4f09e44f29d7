using System.Globalization;
using RealtimeSleep.Recordings.Text;

namespace RealtimeSleep.Recordings.Edf;

/// <summary>The time-stamped annotation lists of EDF+: <c>+onset [21 duration] 20 (text 20)... 0</c>.</summary>
internal static class EdfAnnotations
{
    public const byte TextEnd = 20;
    public const byte DurationStart = 21;

    /// <summary>When a record starts, which its first list says; null if that is missing.</summary>
    public static double? RecordOnset(ReadOnlySpan<byte> signal) =>
        signal.IndexOfAny(TextEnd, DurationStart) is > 0 and var end ? Seconds(signal[..end]) : null;

    /// <summary>Adds a signal's annotations, and says whether all of them were well formed.</summary>
    public static bool Read(ReadOnlySpan<byte> signal, double zeroSeconds, List<Annotation> annotations)
    {
        bool wellFormed = true;
        signal = signal.TrimEnd((byte)0);
        foreach (var range in signal.Split((byte)0))
        {
            var list = signal[range];
            if (RecordOnset(list) is not double onset || list.IndexOf(TextEnd) is not (> 0 and var timingEnd))
            {
                wellFormed &= list.IsEmpty;
                continue;
            }
            int split = list[..timingEnd].IndexOf(DurationStart);
            double duration = split < 0 ? 0 : Math.Max(0, Seconds(list[(split + 1)..timingEnd]) ?? 0);
            var texts = list[timingEnd..];
            foreach (var text in texts.Split(TextEnd))
            {
                if (!texts[text].IsEmpty)
                {
                    annotations.Add(
                        new Annotation(onset - zeroSeconds, duration, Encodings.Utf8OrWindows1252.GetString(texts[text])));
                }
            }
        }
        return wellFormed;
    }

    private static double? Seconds(ReadOnlySpan<byte> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && Math.Abs(value) < 1e10
            ? value
            : null;
}
