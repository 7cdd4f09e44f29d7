namespace RealtimeSleep.Signals.Heart;

/// <summary>
/// What tells a beat from other peaks in one kind of signal. Evidence and costs share one scale, like log-odds.
/// A clear beat earns at least <see cref="ClearEvidence"/>.
/// </summary>
internal abstract class BeatRules
{
    /// <summary>Real hearts do skip and stumble, so no interval costs more.</summary>
    public const double HighestRhythmCost = 1.8;

    /// <summary>More than the cost of halving an interval, or a rhythm learnt at half the rate would keep itself alive.</summary>
    protected const double ClearEvidence = 3;

    /// <summary>A beat's T wave or dicrotic wave has peaked by this time after it.</summary>
    protected const double LatestEchoSeconds = 0.45;

    /// <summary>Two beats are never closer than this.</summary>
    public abstract double SpacingSeconds { get; }

    /// <summary>How much signal after a peak is seen before it is settled. With the filter's delay it stays under 2 s.</summary>
    public abstract double LookAheadSeconds { get; }

    /// <summary>A beat that is clearer than this is timed well enough for HRV.</summary>
    public abstract double ReliableClarity { get; }

    /// <summary>The cost of an interval, given the usual one.</summary>
    public static double RhythmCost(double seconds, double usualSeconds) =>
        usualSeconds == 0 ? 0 : Math.Min(HighestRhythmCost, 1.5 * Math.Abs(Math.Log(seconds / usualSeconds)));

    /// <summary>How much a peak speaks for being a beat, given the usual strength of beats.</summary>
    public abstract double Evidence(Peak peak, double usualStrength);

    /// <summary>The cost of taking both for beats, when the second looks like a later wave of the first.</summary>
    public abstract double EchoCost(Peak first, Peak second, double usualStrength);

    /// <summary>How much a chosen peak speaks for there being a heart signal at all: at most 1, negative if against.</summary>
    public abstract double Clarity(Peak peak);
}
