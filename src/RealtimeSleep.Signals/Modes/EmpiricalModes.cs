using System.Numerics.Tensors;
using RealtimeSleep.Signals.Spectra;

namespace RealtimeSleep.Signals.Modes;

/// <summary>
/// Empirical mode decomposition (Huang et al., 1998) with cubic-spline envelopes, for series of one length. The modes, fastest
/// first, and the residue add up to the series. An instance reuses its memory, and serves one thread at a time.
/// </summary>
public sealed class EmpiricalModes
{
    // A fixed number of siftings (Wu and Huang, 2009) makes the modes about an octave apart in every epoch alike.
    private const int Siftings = 10;

    private readonly double[][] _modes;
    private readonly double[] _residue, _upper, _lower;
    private readonly int[] _peakBins;
    private readonly SplineEnvelope _envelope;
    private readonly Periodogram _periodogram;

    /// <summary>Prepares for series of <paramref name="sampleCount"/> samples, at least 4.</summary>
    public EmpiricalModes(int sampleCount)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(sampleCount, 4);
        _modes = [.. Enumerable.Range(0, int.Log2(sampleCount) + 1).Select(_ => new double[sampleCount])];
        (_residue, _upper, _lower) = (new double[sampleCount], new double[sampleCount], new double[sampleCount]);
        _peakBins = new int[_modes.Length];
        _envelope = new SplineEnvelope(sampleCount);
        _periodogram = new Periodogram(sampleCount, sampleCount, sampleCount / 2 + 1);
    }

    /// <summary>How many modes the last series had.</summary>
    public int Count { get; private set; }

    /// <summary>The trend that is left when the modes are taken out.</summary>
    public ReadOnlySpan<double> Residue => _residue;

    /// <summary>One mode of the last series, valid until the next is decomposed.</summary>
    public ReadOnlySpan<double> this[int mode] => _modes.AsSpan(0, Count)[mode];

    /// <summary>Replaces the modes with those of another series. One that is not finite has none.</summary>
    public void Decompose(ReadOnlySpan<double> samples)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(samples.Length, _residue.Length);
        samples.CopyTo(_residue);

        // Below this, the wiggles of a residue are rounding errors.
        double floor = 1e-9 * samples.PopulationSd();
        for (Count = 0; Count < _modes.Length && SpanStatistics.PopulationSd(_residue) > floor; Count++)
        {
            double[] mode = _modes[Count];
            _residue.CopyTo(mode, 0);
            int siftings = 0;
            while (siftings < Siftings && TrySift(mode))
                siftings++;
            if (siftings == 0)
                return;
            TensorPrimitives.Subtract<double>(_residue, mode, _residue);
            _peakBins[Count] = 1 + TensorPrimitives.IndexOfMax(_periodogram.Compute(mode)[1..]);
        }
    }

    /// <summary>
    /// The mean squared Hilbert envelope of each mode whose spectrum peaks at low ≤ f &lt; high, added up, in units². A tone of
    /// amplitude a gives a². It is 0 if no mode peaks there, and NaN for a series that is not finite.
    /// </summary>
    public double EnvelopePower(double rateHz, double lowHz, double highHz)
    {
        double power = double.IsFinite(SpanStatistics.Total(_residue)) ? 0 : double.NaN;
        for (int mode = 0; mode < Count; mode++)
        {
            double peakHz = _peakBins[mode] * rateHz / _residue.Length;

            // A series and its Hilbert transform have the same variance, so the transform need not be made.
            if (peakHz >= lowHz && peakHz < highHz)
                power += 2 * Math.Pow(this[mode].PopulationSd(), 2);
        }
        return power;
    }

    private bool TrySift(Span<double> mode)
    {
        if (!_envelope.TryTrace(mode, sign: 1, _upper) || !_envelope.TryTrace(mode, sign: -1, _lower))
            return false;
        TensorPrimitives.Add<double>(_upper, _lower, _upper);
        TensorPrimitives.MultiplyAdd<double>(_upper, -0.5, mode, mode);
        return true;
    }
}
