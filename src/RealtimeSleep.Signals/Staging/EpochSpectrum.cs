using System.Numerics.Tensors;
using RealtimeSleep.Signals.Spectra;

namespace RealtimeSleep.Signals.Staging;

/// <summary>The mean squared magnitude of an epoch's STFT, with SciPy's defaults for frames of 2 s.</summary>
internal sealed class EpochSpectrum
{
    public const int BinCount = FrameSamples / 2 + 1;
    public const double BinHz = (double)StagingTable.RateHz / FrameSamples;

    /// <summary>Density per unit of power: both sides, over the Hann window's noise bandwidth of 1.5 bins.</summary>
    public const double DensityPerPower = 2 / (1.5 * BinHz);

    private const int FrameSamples = 200;
    private const int HopSamples = 100;
    private const int Frames = StagingTable.EpochSamples / HopSamples + 1;

    private static readonly double[] MeanWeights = Weights(_ => 1);
    private static readonly double[] CosineWeights = Weights(double.CosPi);
    private static readonly double[] SineWeights = Weights(double.SinPi);

    private readonly Welch _welch = new(FrameSamples, FrameSamples - HopSamples, StagingTable.RateHz);
    private readonly double[] _padded = new double[StagingTable.EpochSamples + FrameSamples];
    private readonly double[] _products = new double[FrameSamples];
    private readonly double[] _power = new double[BinCount];

    /// <summary>The power of each bin in µV², one-sided and not doubled, valid until the next call.</summary>
    public ReadOnlySpan<double> Power(ReadOnlySpan<double> epoch)
    {
        epoch.CopyTo(_padded.AsSpan(HopSamples));
        TensorPrimitives.Divide(_welch.Density(_padded), DensityPerPower, _power);
        _power[^1] *= 2;
        // Welch removes each frame's mean, and the table does not. Under a Hann window that shows in two bins only.
        _power[0] = MeanSquare(MeanWeights);
        _power[1] = MeanSquare(CosineWeights) + MeanSquare(SineWeights);
        return _power;
    }

    private double MeanSquare(double[] weights)
    {
        double sum = 0;
        for (int frame = 0; frame < Frames; frame++)
        {
            TensorPrimitives.Multiply(_padded.AsSpan(frame * HopSamples, FrameSamples), weights, _products);
            double projection = _products.Total();
            sum += projection * projection;
        }
        return sum / Frames;
    }

    private static double[] Weights(Func<double, double> waveOfHalfTurns) =>
    [
        .. from n in Enumerable.Range(0, FrameSamples)
           let halfTurns = 2.0 * n / FrameSamples
           select (1 - double.CosPi(halfTurns)) / FrameSamples * waveOfHalfTurns(halfTurns),
    ];
}
