using System.Text;

namespace RealtimeSleep.Recordings.Tests;

/// <summary>EDF made from the specification alone. Each signal counts up from -5 in steps of 0.1 µV.</summary>
internal sealed record EdfBytes
{
    private const int AnnotationSamples = 60;

    public (string Label, int Samples)[] Signals { get; init; } = [("EEG F3", 100), ("EEG F4", 100)];

    public double RecordSeconds { get; init; } = 1;

    public double[] Onsets { get; init; } = [0, 1, 2];

    public string Variant { get; init; } = "EDF+C";

    public int? DeclaredRecords { get; init; }

    public int BytesPerSample { get; init; } = 2;

    /// <summary>Annotation lists for the first record.</summary>
    public string Lists { get; init; } = "";

    public static IEnumerable<double> Expected(int count) => Enumerable.Range(0, count).Select(i => (i - 50) / 10.0);

    public static byte[] Patched(byte[] file, int offset, string text)
    {
        Encoding.Latin1.GetBytes(text).CopyTo(file, offset);
        return file;
    }

    public byte[] Build()
    {
        (string Label, int Samples)[] all = [.. Signals, ("EDF Annotations", AnnotationSamples)];
        string Each(int width, Func<(string Label, int Samples), object> value) =>
            string.Concat(all.Select(s => $"{value(s)}".PadRight(width)));
        List<byte> bytes = [.. Encoding.Latin1.GetBytes(
            $"{(BytesPerSample == 3 ? "\u00FFBIOSEMI" : "0"),-8}{"X X X X",-80}{"Startdate 02-MAR-2021 X X X",-80}"
            + "02.03.2122.30.05"
            + $"{256 * (all.Length + 1),-8}{Variant,-44}{DeclaredRecords ?? Onsets.Length,-8}{RecordSeconds,-8}{all.Length,-4}"
            + Each(16, s => s.Label) + Each(80, _ => "") + Each(8, _ => "µV") + Each(8, _ => -3000) + Each(8, _ => 3000)
            + Each(8, _ => -30000) + Each(8, _ => 30000) + Each(80, _ => "") + Each(8, s => s.Samples) + Each(32, _ => ""))];
        foreach (var (record, onset) in Onsets.Index())
        {
            foreach (int value in Signals.SelectMany(signal => Enumerable.Range((record * signal.Samples) - 50, signal.Samples)))
                bytes.AddRange(BitConverter.GetBytes(value)[..BytesPerSample]);
            byte[] lists = new byte[AnnotationSamples * BytesPerSample];
            Encoding.UTF8.GetBytes($"+{onset}\u0014\u0014\0{(record == 0 ? Lists : "")}", lists);
            bytes.AddRange(lists);
        }
        return [.. bytes];
    }
}
