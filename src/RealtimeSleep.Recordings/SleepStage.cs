namespace RealtimeSleep.Recordings;

/// <summary>The stage of one 30-s epoch, after the AASM. R&amp;K stages 3 and 4 are both <see cref="N3"/>.</summary>
public enum SleepStage
{
    /// <summary>Awake.</summary>
    Wake,

    /// <summary>The lightest sleep.</summary>
    N1,

    /// <summary>Light sleep.</summary>
    N2,

    /// <summary>Slow-wave sleep.</summary>
    N3,

    /// <summary>Rapid eye movement sleep.</summary>
    Rem,

    /// <summary>Not scored, or too poor a signal to score.</summary>
    Unknown,
}

/// <summary>Names and classes of <see cref="SleepStage"/>.</summary>
public static class SleepStages
{
    /// <summary>The length of one scored epoch.</summary>
    public const int EpochSeconds = 30;

    private static readonly string[] Labels = ["W", "N1", "N2", "N3", "R", "?"];

    /// <summary>One of <c>W N1 N2 N3 R ?</c>.</summary>
    public static string ToLabel(this SleepStage stage) => Labels[(int)stage];

    /// <summary>The stage that <see cref="ToLabel"/> names so, or null for any other text.</summary>
    public static SleepStage? FromLabel(string label) =>
        Array.IndexOf(Labels, label) is >= 0 and var index ? (SleepStage)index : null;

    /// <summary>Whether the stage is N1, N2, N3 or REM.</summary>
    public static bool IsSleep(this SleepStage stage) => stage is not (SleepStage.Wake or SleepStage.Unknown);
}
