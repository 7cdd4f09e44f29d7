using System.Numerics.Tensors;
using RealtimeSleep.Recordings;
using RealtimeSleep.Signals.Filters;
using RealtimeSleep.Signals.Staging;

namespace RealtimeSleep.Monitoring.Staging;

/// <summary>Gathers one channel's epoch at the staging table's rate, leaving out the seconds that are missing or stuck.</summary>
internal sealed class EpochChannel
{
    private const int LeastSeconds = 20;

    // The AASM's corner for scoring. It takes out the drift of a DC-coupled headband and leaves slow waves.
    private const double HighPassHz = 0.3;

    private readonly IirFilter _highPass = IirFilter.HighPass(order: 1, HighPassHz, StagingTable.RateHz);

    // A sender's clock may run fast, so there is room for more than an epoch.
    private readonly double[] _samples = new double[StagingTable.EpochSamples * 3 / 2];
    private Resampler? _resampler;
    private double _rateHz;
    private int _count;

    public void Add(ReadOnlySpan<double> microvolts, double rateHz, bool followsGap)
    {
        bool stuck = EpochQuality.IsStuck(microvolts);
        if (_resampler is null || rateHz != _rateHz)
            (_resampler, _rateHz) = (new Resampler(rateHz, StagingTable.RateHz), rateHz);
        if (followsGap || stuck)
        {
            _resampler.Reset();
            _highPass.Reset();
        }

        Span<double> room = _samples.AsSpan(_count);
        if (stuck || room.Length < _resampler.MaxOutputCount(microvolts.Length))
            return;
        int added = _resampler.Process(microvolts, room);
        _highPass.Process(room[..added]);
        _count += added;
    }

    /// <summary>Ends the epoch. Returns its row and fills <paramref name="density"/>, or returns null if it is no EEG.</summary>
    public double[]? Finish(Span<double> density)
    {
        (int count, _count) = (_count, 0);
        if (count < LeastSeconds * StagingTable.RateHz)
            return null;
        // A short epoch is filled with its own mirror image, which keeps its spectrum and makes no step.
        Span<double> epoch = _samples.AsSpan(0, SleepStages.EpochSeconds * StagingTable.RateHz);
        for (int i = count; i < epoch.Length; i++)
            epoch[i] = epoch[2 * count - 1 - i];
        double sum = 0;
        foreach (double sample in epoch)
            sum += sample;
        TensorPrimitives.Subtract(epoch, sum / epoch.Length, epoch);
        double[] row = StagingTable.Row(epoch, density);
        return EpochQuality.IsEeg(row) ? row : null;
    }
}
