using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Sources;

namespace RealtimeSleep.Cli.Running;

/// <summary>Notices that a night is over, so that a monitor left running meets the next evening as a new one.</summary>
internal sealed class NightWatch
{
    private const double LongestIdleSeconds = 3 * 3600;
    private const double LongestNightSeconds = 20 * 3600;

    private double _wallSeconds;
    private double? _firstSignalAt;
    private double? _lastWornAt;

    public bool IsOver => _wallSeconds - _lastWornAt > LongestIdleSeconds || _wallSeconds - _firstSignalAt > LongestNightSeconds;

    public void Observe(SourceItem item)
    {
        if (item is ClockPulse pulse)
            _wallSeconds = pulse.Seconds;
    }

    public void Observe(Moment moment)
    {
        if (moment.Kind != MomentKind.Second || _wallSeconds == 0)
            return;
        _firstSignalAt ??= _wallSeconds;
        if (_lastWornAt is null || moment.Window is { Fault: null })
            _lastWornAt = _wallSeconds;
    }
}
