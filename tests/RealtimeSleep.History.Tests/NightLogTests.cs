using System.Collections.Concurrent;
using RealtimeSleep.History.Nights;
using RealtimeSleep.History.Storing;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Recordings;
using static RealtimeSleep.History.Tests.Bedroom;

namespace RealtimeSleep.History.Tests;

public sealed class NightLogTests : IDisposable
{
    private readonly Bedroom _room = new();

    public void Dispose() => _room.Dispose();

    [Fact]
    public async Task A_night_keeps_its_stages_alerts_heart_evening_and_statistics()
    {
        SleepStage[] stages = Sleep(hours: 1, n3Percent: 25);
        (NightSummary night, NightSeries series) = _room.Store.Load(await _room.Monitor(stages));

        Assert.Equal(stages, night.Hypnogram);
        Assert.Equal(
            (60, 10, 25), (night.Statistics.TotalSleepMinutes, night.Statistics.OnsetLatencyMinutes, night.Statistics.N3Percent));
        Assert.Equal(Moments(stages).SelectMany(moment => moment.Events).OfType<AlertEvent>(), series.Alerts);
        Assert.Equal(1, night.AlertsRaised);
        Assert.Equal(new HeartPoint(30, 62, 40, null, null), series.Heart[0]);
        Assert.Equal(new EveningPoint(600, 0.25, 0.5, 4, null, 0.2, null), series.Evening[^1]);
        Assert.Equal(Epoch(90).Rows, series.Epochs[2].Features.Rows);
        Assert.Equal(Epoch(90).SpectrumDecibels, series.Epochs[2].Features.SpectrumDecibels);
    }

    [Fact]
    public async Task The_forecast_is_the_last_before_sleep_onset_even_if_the_person_wakes_again()
    {
        NightSummary night = await _room.Monitor([.. Sleep(0.1, 0), .. Repeat(SleepStage.Wake, 10)]);

        Assert.Equal((600, 0.5, 0.4), (night.Forecast!.Time, night.Forecast.Low, night.Forecast.Baseline));
        Assert.Equal([new RiskDriver("fuzzEnLeft", 1.4, 0.2)], night.Forecast.Drivers);
        Assert.Equal(new Dictionary<string, double> { ["stress"] = 600 }, night.EveningMarkers);
    }

    [Fact]
    public async Task The_end_moment_has_the_night_scored_again_and_the_live_stages_stay_beside_it()
    {
        using var store = HistoryStore.Open(_room.DataFolder, epochs => Repeat(SleepStage.Rem, epochs.Count));
        await using NightLog log = store.BeginOrResume(Ada, _room.Clock);
        _room.Play(log, [.. Moments(Repeat(SleepStage.N2, 4)), new Moment(120, MomentKind.End), new Moment(121)]);

        await Eventually.Until(() => store.List(Ada) is [{ State: NightState.Ended }], "the scored night");
        Night night = store.Load(store.List(Ada)[0]);
        Assert.Equal(Repeat(SleepStage.Rem, 4), night.Summary.Hypnogram);
        Assert.Equal(Repeat(SleepStage.N2, 4), night.Series.Epochs.Select(epoch => epoch.LiveStage));
    }

    [Fact]
    public async Task A_stage_that_comes_late_is_stored_with_its_own_epoch()
    {
        SleepStage[] stages = Sleep(0.1, 50);
        StageEvent[] late =
            [.. stages.Select((stage, i) => new StageEvent(30 * (i + 1) + 150, stage, null) { EpochEnd = 30 * (i + 1) })];
        NightLog log = _room.Store.BeginOrResume(Ada, _room.Clock);
        await using (log)
        {
            _room.Play(log, Moments(stages).Select(moment =>
                moment with { Events = [.. late.Where(stage => stage.Time == moment.Time)] }));
            log.Write(new Moment(30 * stages.Length, MomentKind.End) { Events = [.. late[^5..]] });
        }

        Assert.Equal(stages, _room.Store.Load(log.Saved!).Series.Epochs.Select(epoch => epoch.LiveStage));
    }

    [Fact]
    public async Task A_full_disk_does_not_keep_past_nights_from_being_read_or_a_crashed_one_from_going_on()
    {
        await _room.MonitorUntilPowerCut(Sleep(0.1, 20));

        // A hypnogram this long needs new pages, which the file may not have.
        using var store = HistoryStore.Open(_room.DataFolder, epochs => Repeat(SleepStage.N2, 100_000));
        store.Database.Write(connection => connection.Execute("PRAGMA max_page_count = 1"));

        Assert.Equal(NightState.Open, Assert.Single(store.List(Ada)).State);
        await using NightLog log = store.BeginOrResume(Ada, _room.Clock);
        Assert.True(log.SoFar.HasSlept);
    }

    [Fact]
    public async Task A_run_without_signal_leaves_no_night()
    {
        NightLog log = _room.Store.BeginOrResume(Ada, _room.Clock);
        await using (log)
            _room.Play(log, [new Moment(0, MomentKind.SignalLost), new Moment(30), new Moment(30, MomentKind.End)]);

        Assert.Null(log.Saved);
        Assert.Empty(_room.Store.List(null));
    }

    [Fact]
    public async Task A_live_night_starts_with_its_first_sample_and_not_with_the_wait_for_it()
    {
        NightLog log = _room.Store.BeginOrResume(Ada, _room.Clock);
        _room.Clock.Advance(TimeSpan.FromHours(3));
        await using (log)
            _room.Play(log, Moments(Repeat(SleepStage.Wake, 1)));

        Assert.Equal(Bedtime.AddHours(3), log.Saved!.Heading.Start);
        Assert.Equal(new DateOnly(2026, 3, 2), log.Saved.Evening);
    }

    [Fact]
    public async Task A_full_disk_gives_one_warning_and_loses_nothing_once_there_is_room_again()
    {
        SleepStage[] stages = Sleep(2, 20);
        ConcurrentQueue<string> warnings = [];
        NightLog log = _room.Store.BeginOrResume(Ada, _room.Clock, warnings.Enqueue);
        await using (log)
        {
            _room.Store.Database.Write(connection => connection.Execute("PRAGMA max_page_count = 1"));
            _room.Play(log, Moments(stages).Take(3600));
            await Eventually.Until(() => !warnings.IsEmpty, "the warning");
            _room.Play(log, Moments(stages, 3600).Take(600));
            _room.Store.Database.Write(connection => connection.Execute("PRAGMA max_page_count = 100000"));
            _room.Play(log, Moments(stages, 4200));
        }

        Assert.Contains("is full", Assert.Single(warnings));
        Assert.Equal(stages, log.Saved!.Hypnogram);
    }

    [Fact]
    public async Task A_stalled_disk_never_holds_up_a_live_night_and_the_loss_is_reported()
    {
        ConcurrentQueue<string> warnings = [];
        await using (NightLog log = _room.Store.BeginOrResume(Ada, _room.Clock, warnings.Enqueue))
        {
            // The writer cannot reach the file until every moment has been taken.
            _room.Store.Database.Write(_ => _room.Play(log, Moments(Repeat(SleepStage.N2, 2 * NightLog.QueueLength + 10))));
        }

        Assert.Contains("could not keep up", Assert.Single(warnings));
    }

    [Fact]
    public async Task A_hundred_beds_share_the_file_through_two_connections()
    {
        using var second = HistoryStore.Open(_room.DataFolder, NightScoring.Live);
        SleepStage[] stages = Repeat(SleepStage.N3, 3);
        ConcurrentQueue<string> warnings = [];
        NightLog[] beds =
        [
            .. Enumerable.Range(0, 100)
                .Select(bed => (bed % 2 == 0 ? second : _room.Store).BeginOrResume($"bed{bed}", _room.Clock, warnings.Enqueue)),
        ];
        foreach (Moment moment in Moments(stages))
            Array.ForEach(beds, bed => bed.Write(moment));
        await Task.WhenAll(beds.Select(bed => bed.DisposeAsync().AsTask()));

        Assert.Empty(warnings);
        Assert.Equal(100, second.List(null).DistinctBy(night => night.Heading.Participant).Count());
        Assert.All(second.List(null), night => Assert.Equal(stages, night.Hypnogram));
        Assert.Empty(Directory.GetFiles(_room.DataFolder, "*.lock"));
    }
}
