using RealtimeSleep.History.Nights;
using RealtimeSleep.Monitoring.Risk;
using RealtimeSleep.Recordings;
using static RealtimeSleep.History.Tests.Bedroom;

namespace RealtimeSleep.History.Tests.Nights;

public sealed class NightUseTests : IDisposable
{
    private readonly Bedroom _room = new();

    public void Dispose() => _room.Dispose();

    [Fact]
    public async Task Recall_adds_the_participants_usable_nights_oldest_first_after_those_given()
    {
        await _room.Monitor(Sleep(4, 30));
        _room.Import(Sleep(5, 20), Bedtime.AddDays(-1));
        _room.Import(Sleep(5, 10), Bedtime.AddDays(-2));
        _room.Import(Sleep(3, 50), Bedtime.AddDays(-3));
        _room.Import(Sleep(5, 60), Bedtime.AddDays(-4), "grace");

        Person person = _room.Store.Recall(Ada, new Person { AgeYears = 40, PastN3Percent = [7] });

        Assert.Equal([7, 10, 20, 30], person.PastN3Percent);
        Assert.Equal(600, Assert.Single(person.PastEvenings)["stress"]);
        Assert.Equal(40, person.AgeYears);
    }

    [Theory]
    [InlineData(4, 0, null)]
    [InlineData(3.99, 0, "ShortSleep")]
    [InlineData(4.5, 4, null)]
    [InlineData(4.5, 5, "PoorSignal")]
    [InlineData(7, 12, null)]
    public void Short_and_mostly_poor_nights_are_kept_but_not_used(double sleepHours, int poorHoursAfter, string? exclusion)
    {
        _room.Import([.. Sleep(sleepHours, 20), .. Repeat(SleepStage.Unknown, poorHoursAfter * 120)]);

        Assert.Equal(exclusion, Assert.Single(_room.Store.List(Ada)).Exclusion?.ToString());
        Assert.Equal(exclusion is null ? 1 : 0, _room.Store.Recall(Ada, new Person()).PastN3Percent.Count);
    }

    [Fact]
    public async Task A_recording_that_is_saved_twice_counts_once_and_not_for_itself()
    {
        await _room.Replay("samples", null, Sleep(4, 10));
        await using (NightLog again = _room.Store.BeginReplay(Ada, _room.Folder.Write("copy.edf", "samples"), null, _room.Clock))
            Assert.Empty(again.Recall(new Person()).PastN3Percent);
        await _room.Replay("samples", null, Sleep(4, 20));
        await _room.Replay("other samples", null, Sleep(4, 30));

        Assert.Equal([20, 30], _room.Store.Recall(Ada, new Person()).PastN3Percent);
    }

    [Fact]
    public async Task A_replay_that_is_cut_short_does_not_replace_the_whole_one()
    {
        NightSummary whole = await _room.Replay("samples", null, Sleep(1, 10));
        NightSummary kept = await _room.Replay("samples", null, Sleep(0.1, 10));

        Assert.Equal([whole.Id, whole.Id], [kept.Id, Assert.Single(_room.Store.List(Ada)).Id]);
    }

    [Fact]
    public async Task A_night_that_is_monitored_replayed_and_imported_counts_once_as_scored_elsewhere()
    {
        await _room.Monitor(Sleep(4, 10));
        _room.Import(Sleep(4, 15), Bedtime.AddMinutes(5));
        await _room.Replay("samples", Bedtime, Sleep(4, 20));

        Assert.Equal([15], _room.Store.Recall(Ada, new Person()).PastN3Percent);
        Assert.Equal(2, _room.Store.List(Ada).Count(night => night.Exclusion == Exclusion.Duplicate));
    }

    [Fact]
    public async Task A_dated_recording_does_not_learn_from_later_nights()
    {
        _room.Import(Sleep(5, 10), Bedtime.AddDays(-9));
        _room.Import(Sleep(5, 20), Bedtime.AddDays(-1));

        await using NightLog log =
            _room.Store.BeginReplay(Ada, _room.Folder.Write("a.edf", "samples"), Bedtime.AddDays(-5), _room.Clock);
        Assert.Equal([10], log.Recall(new Person()).PastN3Percent);
    }

    [Fact]
    public void A_hypnogram_counts_again_only_under_another_date()
    {
        _room.Import(Sleep(5, 10));
        _room.Import(Sleep(5, 10));
        _room.Import(Sleep(5, 10), Bedtime.AddDays(-2));
        _room.Import(Sleep(5, 10), Bedtime.AddDays(-1));
        _room.Import(Sleep(5, 10), Bedtime.AddDays(-1));
        _room.Import(Sleep(5, 10));

        Assert.Equal([Bedtime.AddDays(-2), Bedtime.AddDays(-1)], _room.Store.List(Ada).Select(night => night.Heading.Start));
    }

    [Theory]
    [InlineData("1989-04-24T16:13:00Z", true)]
    [InlineData("2026-01-01T00:30:00Z", true)]
    [InlineData("1970-01-01T03:00:00Z", false)]
    [InlineData("1985-01-01T22:00:00Z", false)]
    [InlineData("2000-01-01T22:00:00Z", false)]
    [InlineData("2020-01-01T00:00:00Z", false)]
    [InlineData("2084-05-05T22:00:00Z", false)]
    public async Task A_replay_is_dated_by_its_recording_only_if_that_is_believable(string start, bool believed)
    {
        var claimed = DateTimeOffset.Parse(start, System.Globalization.CultureInfo.InvariantCulture);
        NightHeading heading = (await _room.Replay("samples", claimed, Repeat(SleepStage.Wake, 1))).Heading;

        Assert.Equal((believed, believed ? claimed : Bedtime), (heading.Dated, heading.Start));
    }
}
