namespace RealtimeSleep.Signals.Heart;

/// <summary>What tells a beat from other peaks in one kind of signal. Evidence and costs are on a scale like log-odds.</summary>
internal abstract class BeatRules
{
    public static BeatRules Ecg { get; } = new EcgRules();

    public static BeatRules Ppg { get; } = new PpgRules();

    /// <summary>Two beats are never closer than this.</summary>
    public abstract double SpacingSeconds { get; }

    /// <summary>How much signal after a peak is seen before it is settled. With the filter's delay it stays under 2 s.</summary>
    public abstract double LookAheadSeconds { get; }

    /// <summary>The cost of an interval that is e times too long or too short.</summary>
    public abstract double RhythmWeight { get; }

    /// <summary>How much a peak speaks for being a beat, given the usual strength of beats.</summary>
    public abstract double Evidence(Peak peak, double usualStrength);

    /// <summary>How much a chosen peak speaks for there being a heart signal at all: positive for, negative against.</summary>
    public abstract double Clarity(Peak peak);

    private sealed class EcgRules : BeatRules
    {
        private const double A = 0.3, B = 1, K = 3, Cap = 3, W = 3, M = 0.8, R = 1.5, C = 3.5, CM = 3, S = 0.2;

        public override double SpacingSeconds => S;

        public override double LookAheadSeconds => 1.65;

        public override double RhythmWeight => R;

        public override double Evidence(Peak peak, double usualStrength)
        {
            double threshold = Math.Max(A * usualStrength, B * Math.Sqrt(usualStrength * peak.Background));
            return Math.Min(Cap, K * Math.Log(peak.Strength / threshold)) + (W * Math.Max(0, peak.Likeness - M));
        }

        public override double Clarity(Peak peak) =>
            Math.Clamp((2 * Math.Log(peak.Strength / (C * peak.Background))) + (CM * Math.Max(0, peak.Likeness - 0.85)), -1, 1);
    }

    private sealed class PpgRules : BeatRules
    {
        private const double A = 0.45, R = 2, C = 0.85;

        public override double SpacingSeconds => 0.27;

        public override double LookAheadSeconds => 1.5;

        public override double RhythmWeight => R;

        public override double Evidence(Peak peak, double usualStrength) =>
            Math.Min(2.5, 3 * Math.Log(peak.Strength / (A * usualStrength)));

        public override double Clarity(Peak peak) => Math.Clamp(5 * (peak.Likeness - C), -1, 1);
    }
}
