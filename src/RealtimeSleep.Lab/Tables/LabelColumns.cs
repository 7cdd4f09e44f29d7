using RealtimeSleep.Recordings;

namespace RealtimeSleep.Lab.Tables;

/// <summary>The columns that an index and a feature table share.</summary>
internal sealed class LabelColumns(TextTable table)
{
    public int Subject { get; } = table.IndexOf("subject", "subject_id", "participant", "participant_id", "person");

    public int Stage { get; } = table.IndexOf("stage", "sleep_stage");

    public int N3Percent { get; } = table.IndexOf("n3_percent", "n3", "n3%", "n3(%)", "n3_pct", "sws_percent");

    public static SleepStage? ParseStage(string text) => text.ToUpperInvariant() switch
    {
        "" or "NA" or "N/A" or "NAN" => SleepStage.Unknown,
        "WAKE" => SleepStage.Wake,
        "REM" => SleepStage.Rem,
        "N4" => SleepStage.N3,
        var label => SleepStages.FromLabel(label),
    };

    public string ReadSubject() => Subject < 0 ? "" : Csv.Unguard(table.GetText(Subject));

    public SleepStage ReadStage() => Stage < 0
        ? SleepStage.Unknown
        : ParseStage(table.GetText(Stage)) ?? throw table.Error(Stage, "is not a sleep stage. Use W, N1, N2, N3, R or ?.");

    public double ReadN3Percent()
    {
        if (N3Percent < 0)
            return double.NaN;
        double percent = table[N3Percent] is [.. var number, '%']
            && double.TryParse(number.ToString().Replace(',', '.'), out double signed)
            ? signed
            : table.GetNumber(N3Percent);
        return percent is < 0 or > 100 ? throw table.Error(N3Percent, "is not a percentage. Give 0 to 100.") : percent;
    }
}
