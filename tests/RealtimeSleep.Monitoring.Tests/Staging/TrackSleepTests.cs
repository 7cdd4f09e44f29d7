using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Monitoring.Staging;
using RealtimeSleep.Recordings;

namespace RealtimeSleep.Monitoring.Tests.Staging;

public class TrackSleepTests
{
    // One letter an epoch: W and S are sure wake and sleep, w and s doubtful. In the result, z is asleep.
    [Theory]
    [InlineData("WWSSS", "...zz")]
    [InlineData("WWsss", "....z")]
    [InlineData("WSWSWssW", "........")]
    [InlineData("SSWSwwS", ".zzzzzz")]
    [InlineData("SSWW", ".zz.")]
    [InlineData("SSwww", ".zzz.")]
    [InlineData("SS????", ".zzzzz")]
    [InlineData("W????", ".....")]
    [InlineData("S?S", "..z")]
    [InlineData("S??SW", ".....")]
    public void The_state_changes_on_a_run_of_epochs(string stages, string expected)
    {
        List<Moment> moments = Night(stages).Run(TrackSleepOperator.TrackSleep);

        Assert.Equal(expected, string.Concat(moments.Where(moment => moment.Time % 30 == 0).Select(m => m.Asleep ? 'z' : '.')));
    }

    [Fact]
    public void Every_moment_carries_the_state_and_each_change_is_one_event()
    {
        List<Moment> moments = Night("WSSSWWW").Run(TrackSleepOperator.TrackSleep);

        Assert.Equal([new(90, true), new SleepEvent(180, false)], Changes(moments));
        Assert.Equal(Enumerable.Range(90, 90), moments.Where(moment => moment.Asleep).Select(moment => moment.Time));
    }

    [Theory]
    [InlineData("WSSS??", true, true)]
    [InlineData("SSSWW?", true, false)]
    [InlineData("WWss", false, false)]
    public void A_restart_goes_on_in_the_state_that_the_night_was_in(string before, bool hasSlept, bool asleep)
    {
        var night = new NightSoFar(
            0, [.. before.Select(letter => (StagingEpoch.Unusable, Staged(letter, 0).Stage))], hasSlept, []);

        List<Moment> moments = Night("?").Run(source => source.TrackSleep(night));

        Assert.All(moments, moment => Assert.Equal(asleep, moment.Asleep));
        Assert.Equal(asleep ? [new SleepEvent(1, true)] : [], Changes(moments));
    }

    private static IEnumerable<SleepEvent> Changes(List<Moment> moments) =>
        moments.SelectMany(moment => moment.Events.OfType<SleepEvent>());

    private static IEnumerable<Moment> Night(string stages) => Enumerable.Range(1, 30 * stages.Length)
        .Select(time => new Moment(time).With(time % 30 == 0 ? Staged(stages[time / 30 - 1], time) : null));

    private static StageEvent Staged(char letter, int time) => letter switch
    {
        'W' => new(time, SleepStage.Wake, new(0.95, 0.05, 0, 0, 0)),
        'w' => new(time, SleepStage.Wake, new(0.6, 0.4, 0, 0, 0)),
        'S' => new(time, SleepStage.N2, new(0.05, 0.3, 0.65, 0, 0)),
        's' => new(time, SleepStage.N1, new(0.4, 0.6, 0, 0, 0)),
        _ => new(time, SleepStage.Unknown, null),
    };
}
