using RealtimeSleep.Recordings;

namespace RealtimeSleep.Monitoring.Staging;

/// <summary>Cuts the EEG into the 30-s epochs by which sleep is staged.</summary>
public static class CutEpochsOperator
{
    /// <summary>
    /// Measures the epoch that ends at each multiple of 30 s, for <see cref="StageEpochsOperator"/>. A channel counts if at
    /// least 20 s of it are there and it is not flat, railed, huge or white noise. One such channel is enough.
    /// </summary>
    public static IObservable<Moment> CutEpochs(this IObservable<Moment> moments) => moments.Through(() => new Step());

    private sealed class Step : IMomentStep
    {
        private const int SpectrumBins = 60;
        private const double LeastDensity = 1e-6;

        private readonly EpochChannel _left = new(), _right = new();

        public Moment Apply(Moment moment)
        {
            if (moment.Kind != MomentKind.Second)
                return moment;
            if (moment.Eeg is { } eeg)
            {
                _left.Add(eeg.Left.Microvolts.Span, eeg.RateHz, eeg.FollowsGap);
                if (eeg.Right is { } right)
                    _right.Add(right.Microvolts.Span, eeg.RateHz, eeg.FollowsGap);
            }

            return moment.Time > 0 && moment.Time % SleepStages.EpochSeconds == 0 ? moment with { Epoch = Finish() } : moment;
        }

        private StagingEpoch Finish()
        {
            List<double[]> rows = [];
            var spectrum = new double[SpectrumBins];
            Span<double> density = stackalloc double[SpectrumBins];
            foreach (EpochChannel channel in (ReadOnlySpan<EpochChannel>)[_left, _right])
            {
                if (channel.Finish(density) is not { } row)
                    continue;
                rows.Add(row);
                for (int bin = 0; bin < SpectrumBins; bin++)
                    spectrum[bin] += density[bin];
            }

            double Decibels(double sum) => 10 * Math.Log10(Math.Max(sum / rows.Count, LeastDensity));
            return rows.Count == 0 ? StagingEpoch.Unusable : new StagingEpoch(rows, Array.ConvertAll(spectrum, Decibels));
        }
    }
}
