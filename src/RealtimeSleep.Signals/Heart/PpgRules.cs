namespace RealtimeSleep.Signals.Heart;

/// <summary>A pulse leaves no quiet background to stand out from. What tells it from noise is that its shape repeats.</summary>
internal sealed class PpgRules : BeatRules
{
    private const double ClearLikeness = 0.82;

    // The flicker of a lamp repeats too, but faster than any upstroke.
    private const double SharpestHz = 7;

    public override double SpacingSeconds => 0.27;

    public override double LookAheadSeconds => 1.35;

    // Noise moves a slow wave's timing long before it hides the wave.
    public override double ReliableClarity => 0.7;

    public override double Evidence(Peak peak, double usualStrength) =>
        Math.Min(ClearEvidence, 3 * Math.Log(peak.Strength / (0.45 * usualStrength)));

    public override double EchoCost(Peak first, Peak second, double usualStrength)
    {
        bool weak = second.Strength < 0.6 * Math.Min(first.Strength, usualStrength > 0 ? usualStrength : first.Strength);
        return weak && second.Seconds - first.Seconds < LatestEchoSeconds ? ClearEvidence : 0;
    }

    public override double Clarity(Peak peak) =>
        peak.SharpnessHz > SharpestHz ? -2 : Math.Clamp(10 * (peak.Likeness - ClearLikeness), -2, 1);
}
