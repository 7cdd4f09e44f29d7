using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Monitoring.Timing;

namespace RealtimeSleep.Monitoring.Conditioning;

/// <summary>Signal quality.</summary>
public static class QualityOperator
{
    /// <summary>
    /// Sets each window's faults, and adds a <see cref="SignalEvent"/> whenever the state or its reason changes.
    /// </summary>
    public static IObservable<Moment> AssessQuality(this IObservable<Moment> moments, QualityOptions? options = null) =>
        moments.Through(() => new Step(options ?? new QualityOptions()));

    private sealed class Step(QualityOptions options) : IMomentStep
    {
        private ChannelJudge? _left;
        private ChannelJudge? _right;
        private SignalEvent? _reported;

        public Moment Apply(Moment moment)
        {
            if (moment.Kind == MomentKind.SignalLost)
                return Report(moment, SignalState.Lost, SignalFault.Gap);
            if (moment.Kind == MomentKind.End)
                return moment;
            if (moment.Eeg is { } eeg)
                Measure(eeg);
            if (moment.Window is not { } window || _left is null)
            {
                return _reported is null or { State: SignalState.Lost }
                    ? moment
                    : Report(moment, SignalState.Poor, SignalFault.Gap);
            }

            WindowChannel left = Judged(window.Left, _left, moment.Asleep);
            WindowChannel? right = window.Right is null || _right is null ? null : Judged(window.Right, _right, moment.Asleep);
            window = new EegWindow(left, right);
            string? culprit = (left.Fault, right?.Fault) switch
            {
                (not null, null) when right is not null => left.Label,
                (null, not null) => right!.Label,
                _ => null,
            };
            SignalState state = window.Fault is null ? SignalState.Good : SignalState.Poor;
            return Report(moment with { Window = window }, state, window.Fault, culprit);
        }

        private static WindowChannel Judged(WindowChannel channel, ChannelJudge judge, bool asleep) =>
            channel with { Fault = judge.Judge(channel.Microvolts.Span, asleep) };

        private void Measure(EegBlock eeg)
        {
            if (eeg.FollowsGap || _left is null)
                (_left, _right) = (new ChannelJudge(options, eeg), eeg.Right is null ? null : new ChannelJudge(options, eeg));
            _left.Add(eeg.Left);
            if (eeg.Right is not null)
                _right?.Add(eeg.Right);
        }

        private Moment Report(Moment moment, SignalState state, SignalFault? reason, string? channel = null)
        {
            if (_reported?.State == state && _reported.Reason == reason && _reported.Channel == channel)
                return moment;
            _reported = new SignalEvent(moment.Time, state, reason) { Channel = channel };
            return moment.With(_reported);
        }
    }
}
