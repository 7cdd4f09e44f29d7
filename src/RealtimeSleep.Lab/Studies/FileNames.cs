using System.Text.RegularExpressions;
using RealtimeSleep.Lab.Tables;
using RealtimeSleep.Recordings;

namespace RealtimeSleep.Lab.Studies;

/// <summary>What the names in a folder say about who was recorded, and which hypnogram belongs to which recording.</summary>
internal static partial class FileNames
{
    /// <summary>
    /// Up to the end of the first number that is no night's or date, so that <c>slp01a</c> and <c>slp01b</c> are one person.
    /// To take two people for one does less harm than to take one for two.
    /// </summary>
    public static string Subject(string path)
    {
        string name = Occasions().Replace(Path.GetFileName(path), "").TrimStart('_', '-', ' ');
        return SubjectPattern().Match(name) is { Success: true } match ? match.Value : "unnamed";
    }

    /// <summary>By its name, or else by its first lines, each of which is a stage.</summary>
    public static bool IsHypnogram(string path) =>
        !IsSidecar(path) && (HypnogramPattern().IsMatch(Path.GetFileName(path)) || ListsStages(path));

    /// <summary>Descriptions, results, hidden files, and the parts of a BrainVision recording that its header names.</summary>
    public static bool IsSidecar(string path) => SidecarPattern().IsMatch(Path.GetFileName(path));

    /// <summary>The hypnograms beside a recording whose names differ from its own only in their endings.</summary>
    public static string[] HypnogramsOf(string recording) =>
        HypnogramsBeside(recording, Stem(recording));

    /// <summary>The hypnograms beside a recording that are of the same person, and so may be of this night.</summary>
    public static string[] HypnogramsOfSubject(string recording) => HypnogramsBeside(recording, Subject(recording));

    private static string[] HypnogramsBeside(string recording, string stem) =>
    [
        .. Directory.EnumerateFiles(Path.GetDirectoryName(Path.GetFullPath(recording))!)
            .Where(file => Stem(file).Equals(stem, StringComparison.OrdinalIgnoreCase) && file != Path.GetFullPath(recording))
            .Where(IsHypnogram).Order(StringComparer.Ordinal),
    ];

    private static bool ListsStages(string path)
    {
        try
        {
            using TextReader reader = TextFile.OpenReader(path);
            char[] head = new char[64];
            string[] lines =
                new string(head, 0, reader.ReadBlock(head)).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
            return lines.Length > 1 && lines[..^1].All(line => LabelColumns.ParseStage(line.Trim()) is not null);
        }
        catch (Exception error) when (Study.IsAboutAFile(error))
        {
            return false;
        }
    }

    private static string Stem(string path) => SleepEdfNight().Match(Path.GetFileName(path)) is { Success: true } night
        ? night.Value
        : Endings().Replace(Path.GetFileName(path), "");

    // BIDS, then Sleep-EDF, whose fourth digit is the night, then any name with a number, then one without.
    [GeneratedRegex(@"^(sub-[a-z0-9]+|S[CT]\d{3}(?=\d[a-z])|[^\d.]*\d+|[^._\- ]+)", RegexOptions.IgnoreCase)]
    private static partial Regex SubjectPattern();

    [GeneratedRegex(@"(?<![a-z])(night|session|ses|run|day|visit)[_\- ]?\d+|(?<!\d)\d{4}-\d\d-\d\d", RegexOptions.IgnoreCase)]
    private static partial Regex Occasions();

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
