using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Recordings;

namespace RealtimeSleep.Monitoring.Alerts;

/// <summary>Decides, second by second, whether relaxation devices should run. In doubt they do not.</summary>
internal sealed class AlertPolicy(AlertOptions options, AlertControl control, NightSoFar soFar) : IMomentStep
{
    private const int ScoreLifeSeconds = 10;

    private RiskEvent? _scores;
    private AlertEvent? _raised;
    private double _quietUntil = soFar.Alerts.Count > 0 ? soFar.Alerts[^1].Time + options.CoolDownSeconds : 0;
    private int _raisedCount = soFar.Alerts.Count(alert => alert.State == AlertState.Raised);
    private bool _hasSlept = soFar.HasSlept;
    private bool _mayBeDozing;
    private int _poorSeconds;
    private int _riskSeconds;
    private int _arousalSeconds;
    private int _calmSeconds;

    public Moment Apply(Moment moment)
    {
        Observe(moment);
        bool stopRequested = control.TakeStopRequest();
        if (_raised is null)
            return ReasonToRaise(moment) is { } cause ? moment.With(Raise(moment.Time, cause)) : moment;
        return ReasonToClear(moment, _raised, stopRequested) is { } reason
            ? moment.With(Clear(moment.Time, reason, _raised))
            : moment;
    }

    private void Observe(Moment moment)
    {
        _hasSlept |= moment.Asleep;
        if (moment.Find<StageEvent>() is { } scored)
            _mayBeDozing = scored.Stage != SleepStage.Wake;
        _scores = moment.Find<RiskEvent>() ?? _scores;
        if (moment.Kind == MomentKind.Second)
            _poorSeconds = moment.Window is { Fault: null } ? 0 : _poorSeconds + 1;
        if (moment.Kind == MomentKind.SignalLost || _poorSeconds > options.PoorSignalSeconds || moment.Asleep || control.Paused)
        {
            (_scores, _riskSeconds, _arousalSeconds) = (null, 0, 0);
        }
        else if (moment.Kind == MomentKind.Second && _poorSeconds == 0 && moment.Time - _scores?.Time < ScoreLifeSeconds)
        {
            // A blink neither counts towards the hold nor restarts it.
            _riskSeconds = _scores!.Low > options.RiskThreshold ? _riskSeconds + 1 : 0;
            _arousalSeconds = _scores.Arousal > options.ArousalThreshold ? _arousalSeconds + 1 : 0;
            bool calm = IsWellBelow(_scores.Low, options.RiskThreshold)
                && IsWellBelow(_scores.Arousal ?? 0, options.ArousalThreshold);
            _calmSeconds = calm ? _calmSeconds + 1 : 0;
        }
    }

    private bool IsWellBelow(double score, double threshold) => threshold >= 1 || score < threshold - options.Hysteresis;

    private AlertReason? ReasonToRaise(Moment moment)
    {
        // Even one epoch that is not clearly wake holds a start back: a device must never wake anyone.
        bool mayStart = moment.Kind == MomentKind.Second && _poorSeconds == 0 && moment.Time >= _quietUntil
            && !_mayBeDozing && (!_hasSlept || options.AfterSleepOnset);
        if (!mayStart)
            return null;

        // The first second over the threshold starts the hold, hence "more than".
        return _riskSeconds > options.HoldSeconds ? AlertReason.Risk
            : _arousalSeconds > options.HoldSeconds ? AlertReason.Arousal
            : null;
    }

    private AlertReason? ReasonToClear(Moment moment, AlertEvent raised, bool stopRequested) => moment switch
    {
        { Kind: MomentKind.End } => AlertReason.Exit,
        { Asleep: true } => AlertReason.Asleep,
        _ when moment.Kind == MomentKind.SignalLost || _poorSeconds > options.PoorSignalSeconds => AlertReason.SignalLost,
        _ when control.Paused => AlertReason.Paused,
        _ when stopRequested => AlertReason.Stopped,
        _ when moment.Time - raised.Time >= options.MaxSeconds => AlertReason.MaxDuration,
        _ when _calmSeconds > options.CalmSeconds => AlertReason.Calm,
        _ => null,
    };

    private AlertEvent Raise(int time, AlertReason reason) =>
        _raised = new AlertEvent(time, AlertState.Raised, reason, $"{++_raisedCount}-{time}") { MaxSeconds = options.MaxSeconds };

    private AlertEvent Clear(int time, AlertReason reason, AlertEvent raised)
    {
        (_raised, _riskSeconds, _arousalSeconds) = (null, 0, 0);
        _quietUntil = time + options.CoolDownSeconds;
        return new AlertEvent(time, AlertState.Cleared, reason, raised.Id);
    }
}
