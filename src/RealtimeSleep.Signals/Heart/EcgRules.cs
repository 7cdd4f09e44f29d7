namespace RealtimeSleep.Signals.Heart;

/// <summary>A QRS complex stands far above the background, looks like its neighbours, and is sharper than a T wave.</summary>
internal sealed class EcgRules : BeatRules
{
    // The peaks of Gaussian noise reach about twice their background.
    private const double ClearContrast = 3.6;

    // Before this, a premature beat is rare and a T wave is usual.
    private const double EarliestBeatSeconds = 0.32;

    public override double SpacingSeconds => 0.2;

    public override double LookAheadSeconds => 1.5;

    public override double ReliableClarity => 0;

    public override double Evidence(Peak peak, double usualStrength)
    {
        // About halfway between background and beats on a log scale; in a clean signal, still above the P waves.
        double threshold = Math.Max(0.9 * Math.Sqrt(usualStrength * peak.Background), 0.2 * usualStrength);
        double excess = Math.Log(peak.Strength / threshold);

        // Past clear, size adds little: artefacts are large too.
        return Math.Min(4 * excess, ClearEvidence + (0.5 * excess)) + (3 * Math.Max(0, peak.Likeness - 0.8));
    }

    public override double EchoCost(Peak first, Peak second, double usualStrength)
    {
        double earliness = (LatestEchoSeconds - (second.Seconds - first.Seconds)) / (LatestEchoSeconds - EarliestBeatSeconds);
        if (earliness <= 0)
            return 0;

        // Strength times frequency squared is curvature, in which even a tall T wave is small.
        // A first peak far above the usual may be an artefact, and must not hide the beat behind it.
        double sharpness = Math.Min(1, second.SharpnessHz / first.SharpnessHz);
        double reference = Math.Clamp(usualStrength, 0.4 * first.Strength, first.Strength);
        double curvature = sharpness * sharpness * second.Strength / reference;
        return curvature < 0.6 ? 5 * Math.Min(1, earliness) * Math.Min(1, 2 - (curvature / 0.3)) : 0;
    }

    public override double Clarity(Peak peak)
    {
        double contrast = Math.Log(peak.Strength / (ClearContrast * peak.Background));
        return Math.Clamp((2 * contrast) + (3 * Math.Max(0, peak.Likeness - 0.85)), -1, 1);
    }
}
