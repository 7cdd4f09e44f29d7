using System.Text.RegularExpressions;

namespace RealtimeSleep.Lab.Studies;

/// <summary>What the names in a folder say about who was recorded, and which hypnogram belongs to which recording.</summary>
internal static partial class FileNames
{
    /// <summary>Up to the end of the first number, so that <c>slp01a</c> and <c>slp01b</c> are one person.</summary>
    public static string Subject(string path) =>
        SubjectPattern().Match(Path.GetFileName(path)) is { Success: true } match ? match.Value : Path.GetFileName(path);

    public static bool IsHypnogram(string path) => HypnogramPattern().IsMatch(Path.GetFileName(path)) && !IsSidecar(path);

    /// <summary>Descriptions, results, hidden files, and the parts of a BrainVision recording that its header names.</summary>
    public static bool IsSidecar(string path) => SidecarPattern().IsMatch(Path.GetFileName(path));

    /// <summary>The hypnograms beside a recording whose names differ from its own only in their endings.</summary>
    public static string[] HypnogramsOf(string recording) =>
        [.. HypnogramsBeside(recording).Where(file => Stem(file).Equals(Stem(recording), StringComparison.OrdinalIgnoreCase))];

    /// <summary>The hypnograms beside a recording that are of the same person, and so may be of this night.</summary>
    public static string[] HypnogramsOfSubject(string recording) =>
        [.. HypnogramsBeside(recording).Where(file => Stem(file).Equals(Subject(recording), StringComparison.OrdinalIgnoreCase))];

    private static IEnumerable<string> HypnogramsBeside(string recording) =>
        Directory.EnumerateFiles(Path.GetDirectoryName(Path.GetFullPath(recording))!)
            .Where(file => IsHypnogram(file) && file != Path.GetFullPath(recording)).Order(StringComparer.Ordinal);

    private static string Stem(string path) => SleepEdfNight().Match(Path.GetFileName(path)) is { Success: true } night
        ? night.Value
        : Endings().Replace(Path.GetFileName(path), "");

    // BIDS, then Sleep-EDF, whose fourth digit is the night, then any name with a number, then one without.
    [GeneratedRegex(@"^(sub-[a-z0-9]+|S[CT]\d{3}(?=\d[a-z])|[^\d.]*\d+|[^._\- ]+)", RegexOptions.IgnoreCase)]
    private static partial Regex SubjectPattern();

    [GeneratedRegex(@"^S[CT]\d{4}[A-Z]")]
    private static partial Regex SleepEdfNight();

    [GeneratedRegex(@"[._\- ](stages?|hyp|hypno|hypnogram|scoring|events|annotations?)(\.[a-z]+)*$", RegexOptions.IgnoreCase)]
    private static partial Regex HypnogramPattern();

    [GeneratedRegex(
        @"([._\- ](stages?|hyp|hypno|hypnogram|scoring|events|annotations?|psg|eeg|beats|epochs))*(\.[a-z]{2,4})?(\.gz)?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Endings();

    [GeneratedRegex(
        @"^(\.|readme|licen[cs]e|participants\.)|(_(channels|electrodes|scans)\.tsv|\.(md|json|html|onnx|png|pdf|eeg|vmrk))$",
        RegexOptions.IgnoreCase)]
    private static partial Regex SidecarPattern();
}
