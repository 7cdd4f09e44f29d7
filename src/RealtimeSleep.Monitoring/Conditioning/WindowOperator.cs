using RealtimeSleep.Monitoring.Timing;
using RealtimeSleep.Signals.Filters;

namespace RealtimeSleep.Monitoring.Conditioning;

/// <summary>Resampling, filtering and windowing.</summary>
public static class WindowOperator
{
    /// <summary>
    /// Sets <see cref="Moment.Window"/>: the last 5 s at 125 Hz behind a causal 1–35 Hz Butterworth band-pass.
    /// A gap restarts the filters, so no window spans one.
    /// </summary>
    public static IObservable<Moment> SlideWindows(this IObservable<Moment> moments) => moments.Through(() => new Step());

    private sealed class Step : IMomentStep
    {
        private ChannelFilter? _left;
        private ChannelFilter? _right;

        public Moment Apply(Moment moment)
        {
            if (moment.Eeg is not { } eeg)
                return moment;
            if (eeg.FollowsGap || _left is null)
                (_left, _right) = (new ChannelFilter(eeg.RateHz), eeg.Right is null ? null : new ChannelFilter(eeg.RateHz));
            WindowChannel? left = _left.Add(eeg.Left);
            WindowChannel? right = eeg.Right is null ? null : _right?.Add(eeg.Right);
            return left is null ? moment : moment with { Window = new EegWindow(left, right) };
        }
    }

    private sealed class ChannelFilter(double rateHz)
    {
        private const int WindowLength = EegWindow.RateHz * EegWindow.Seconds;

        private readonly Resampler _resampler = new(rateHz, EegWindow.RateHz);
        private readonly IirFilter _bandPass = IirFilter.BandPass(order: 4, lowHz: 1, highHz: 35, EegWindow.RateHz);
        private double[] _fresh = [];
        private double[] _latest = [];

        public WindowChannel? Add(EegChannel channel)
        {
            int room = _resampler.MaxOutputCount(channel.Microvolts.Length);
            if (_fresh.Length < room)
                _fresh = new double[room];
            Span<double> fresh = _fresh.AsSpan(0, _resampler.Process(channel.Microvolts.Span, _fresh));
            _bandPass.Process(fresh);

            // A new array each second, because sinks on other threads may still be reading the last.
            fresh = fresh[Math.Max(0, fresh.Length - WindowLength)..];
            _latest = [.. _latest.AsSpan(Math.Max(0, _latest.Length + fresh.Length - WindowLength)), .. fresh];
            return _latest.Length == WindowLength ? new WindowChannel(channel.Label, _latest) : null;
        }
    }
}
