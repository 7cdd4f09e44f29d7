namespace RealtimeSleep.Signals.Heart;

/// <summary>
/// Whether there is a heart signal at all: a bounded running sum of the chosen peaks' clarity, with hysteresis.
/// Two clear beats suffice at a start, and four after noise.
/// </summary>
internal sealed class HeartPresence
{
    private const double Lowest = -2;
    private const double Enough = 1.5;
    private const double Highest = 5;

    // A heart that has been seen gets the benefit of the doubt.
    private const double Credit = 0.3;

    // Two peaks in a row that are both less clear than this are noise, whatever came before.
    private const double NoiseClarity = -0.6;

    private double _sum;

    public bool IsPresent { get; private set; }

    /// <summary>Takes in a chosen peak, and says whether to report it.</summary>
    /// <param name="clarity">That of the peak.</param>
    /// <param name="nextClarity">That of the peak likely to be chosen next, if one is in sight.</param>
    public bool Admits(double clarity, double? nextClarity)
    {
        _sum = Math.Clamp(_sum + clarity + (IsPresent ? Credit : 0), Lowest, Highest);
        IsPresent = IsPresent ? _sum > 0 : _sum + (nextClarity ?? 0) >= Enough;
        return IsPresent && (clarity > NoiseClarity || nextClarity > NoiseClarity);
    }

    /// <summary>After a long pause, the past says little either way.</summary>
    public void Fade() => _sum = Math.Clamp(_sum, 0, 1);

    public void Clear() => (_sum, IsPresent) = (0, false);
}
