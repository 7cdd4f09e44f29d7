using System.Numerics.Tensors;

namespace RealtimeSleep.Signals.Staging;

/// <summary>The 19 wavelet and spectral values of a 30-s epoch from which sleep is staged.</summary>
public static class StagingTable
{
    /// <summary>The sampling rate of an epoch.</summary>
    public const int RateHz = 100;

    /// <summary>The length of an epoch.</summary>
    public const int EpochSamples = 30 * RateHz;

    private const int Levels = 5;
    private const int WaveletValues = 2 * (Levels + 1);

    private static readonly (double LowHz, double HighHz)[] Bands = [(0.5, 4), (4, 8), (8, 13), (13, 30), (30, 45)];

    [ThreadStatic]
    private static Workspace? _workspace;

    /// <summary>The name of each value of a row, as in the header of an epochs table.</summary>
    public static IReadOnlyList<string> Columns { get; } =
    [
        "a5_log_energy", "a5_entropy", "d5_log_energy", "d5_entropy", "d4_log_energy", "d4_entropy",
        "d3_log_energy", "d3_entropy", "d2_log_energy", "d2_entropy", "d1_log_energy", "d1_entropy",
        "rel_delta", "rel_theta", "rel_alpha", "rel_beta", "rel_gamma", "spectral_entropy", "edge95",
    ];

    /// <summary>Measures one epoch as it is: remove a DC offset first. An epoch of zeros has relative powers of 0.</summary>
    /// <param name="microvolts"><see cref="EpochSamples"/> samples at <see cref="RateHz"/>.</param>
    /// <param name="density">Receives the density in µV²/Hz at 0.5, 1, … Hz, for as many as it holds below 50 Hz.</param>
    /// <returns>The values of <see cref="Columns"/>.</returns>
    public static double[] Row(ReadOnlySpan<double> microvolts, Span<double> density = default)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(microvolts.Length, EpochSamples, nameof(microvolts));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(density.Length, EpochSpectrum.BinCount - 2, nameof(density));
        Workspace work = _workspace ??= new Workspace();
        var row = new double[Columns.Count];
        MeasureWavelets(microvolts, row, work);
        ReadOnlySpan<double> power = work.Spectrum.Power(microvolts);
        MeasureSpectrum(power, row.AsSpan(WaveletValues), work);
        TensorPrimitives.Multiply(power.Slice(1, density.Length), EpochSpectrum.DensityPerPower, density);
        return row;
    }

    private static void MeasureWavelets(ReadOnlySpan<double> samples, Span<double> row, Workspace work)
    {
        for (int level = 0; level < Levels; level++)
        {
            int count = Daubechies4.CoefficientCount(samples.Length);
            Daubechies4.Split(samples, work.Approximation, work.Detail, work.Scratch);
            MeasureCoefficients(work.Detail.AsSpan(0, count), row[(2 * (Levels - level))..], work);
            samples = work.Approximation.AsSpan(0, count);
        }
        MeasureCoefficients(work.Approximation.AsSpan(0, samples.Length), row, work);
    }

    private static void MeasureCoefficients(Span<double> coefficients, Span<double> logEnergyAndEntropy, Workspace work)
    {
        TensorPrimitives.Multiply(coefficients, coefficients, coefficients);
        logEnergyAndEntropy[0] = Math.Log(coefficients.Total() + 1);
        logEnergyAndEntropy[1] = Entropy(coefficients, work);
    }

    private static void MeasureSpectrum(ReadOnlySpan<double> power, Span<double> values, Workspace work)
    {
        double total = power.Total();
        foreach ((int band, (double lowHz, double highHz)) in Bands.Index())
            values[band] = total == 0 ? 0 : power[Bin(lowHz)..(Bin(highHz) + 1)].Total() / total;
        values[Bands.Length] = Entropy(power, work);
        int edge = 0;
        for (double running = power[0]; running < 0.95 * total && edge < power.Length - 1; running += power[edge])
            edge++;
        values[Bands.Length + 1] = edge * EpochSpectrum.BinHz;
    }

    private static double Entropy(ReadOnlySpan<double> energies, Workspace work)
    {
        Span<double> shares = work.Scratch.AsSpan(0, energies.Length), terms = work.Scratch.AsSpan(^energies.Length);
        TensorPrimitives.Divide(energies, energies.Total() + 1, shares);
        TensorPrimitives.Add(shares, 1e-12, terms);
        TensorPrimitives.Log(terms, terms);
        TensorPrimitives.Multiply(terms, shares, terms);
        return 0 - terms.Total();
    }

    private static int Bin(double hz) => (int)(hz / EpochSpectrum.BinHz);

    private sealed class Workspace
    {
        public EpochSpectrum Spectrum { get; } = new();

        public double[] Approximation { get; } = new double[Daubechies4.CoefficientCount(EpochSamples)];

        public double[] Detail { get; } = new double[Daubechies4.CoefficientCount(EpochSamples)];

        /// <summary>Holds the extended signal, or two spans of coefficients.</summary>
        public double[] Scratch { get; } = new double[Daubechies4.ScratchLength(EpochSamples)];
    }
}
