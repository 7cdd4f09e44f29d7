namespace RealtimeSleep.Device.Sound;

/// <summary>
/// A sound that swells to breathe in and ebbs to breathe out, slowing from a resting rate to 6 breaths a minute.
/// </summary>
internal sealed class BreathingPacer(ISound carrier) : ISound
{
    private const double FirstBreathsPerMinute = 10;
    private const double LastBreathsPerMinute = 6;
    private const double SlowingSeconds = 120;
    private const double InhaleShare = 0.4;

    // Never quite silent, because a sound that starts from silence draws attention.
    private const double Quietest = 0.08;

    private long _samples;
    private double _phase;

    public double Next()
    {
        double slowed = Math.Min(1, _samples++ / (SlowingSeconds * ISound.SampleRate));
        _phase = (_phase + (double.Lerp(FirstBreathsPerMinute, LastBreathsPerMinute, slowed) / 60 / ISound.SampleRate)) % 1;
        double fullness = _phase < InhaleShare ? _phase / InhaleShare : (1 - _phase) / (1 - InhaleShare);
        return carrier.Next() * double.Lerp(Quietest, 1, Fader.Ease(fullness));
    }
}
