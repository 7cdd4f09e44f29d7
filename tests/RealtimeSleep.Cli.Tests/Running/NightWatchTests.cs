using RealtimeSleep.Cli.Running;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Monitoring.Sources;

namespace RealtimeSleep.Cli.Tests.Running;

public class NightWatchTests
{
    [Theory]
    [InlineData(8, 0, 12)]
    [InlineData(8, 30, 12)]
    [InlineData(30, 30, 22)]
    [InlineData(0, 0, null)]
    public void A_night_ends_hours_after_the_headband_comes_off_or_at_its_longest(
        int wornUntil, int streamingUntil, int? overAtHour)
    {
        var watch = new NightWatch();
        bool IsOverAt(int hour)
        {
            watch.Observe(new ClockPulse(hour * 3600));
            var channel = new WindowChannel("F3", default) { Fault = hour <= wornUntil ? null : SignalFault.Flat };
            if (hour <= Math.Max(wornUntil, streamingUntil))
                watch.Observe(new Moment(hour * 3600) { Window = new EegWindow(channel, null) });
            return watch.IsOver;
        }

        Assert.Equal(overAtHour, Enumerable.Range(1, 30).Where(IsOverAt).Cast<int?>().FirstOrDefault());
    }
}
