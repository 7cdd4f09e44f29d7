namespace RealtimeSleep.Signals.Heart;

/// <summary>Finds R peaks in one lead of ECG. Flat signal and noise give no beats.</summary>
public sealed class EcgBeatDetector : IBeatDetector
{
    /// <summary>The lowest sampling rate that will do.</summary>
    public const double LowestRateHz = 50;

    private readonly BeatSearch _search;

    /// <summary>Starts a detector for samples at the given rate.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The rate is under <see cref="LowestRateHz"/> or over 100 kHz.</exception>
    public EcgBeatDetector(double rateHz)
    {
        BeatSearch.CheckRate(rateHz, LowestRateHz);
        _search = new BeatSearch(new EcgTrace(rateHz));
    }

    /// <inheritdoc/>
    public void Process(ReadOnlySpan<double> samples, ICollection<Beat> beats) => _search.Process(samples, beats);

    /// <inheritdoc/>
    public void Complete(ICollection<Beat> beats) => _search.Complete(beats);
}
