using System.Reactive.Linq;
using System.Reactive.Subjects;
using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Monitoring.Staging;
using RealtimeSleep.Recordings;
using RealtimeSleep.Signals.Staging;
using static RealtimeSleep.Monitoring.Tests.Staging.StagingFixtures;

namespace RealtimeSleep.Monitoring.Tests.Staging;

public class StagerTests
{
    private static readonly List<StagingEpoch> AlphaThenSlowWaves =
        Seconds([.. Eeg(150), .. Eeg(300, rhythmHz: 1.2, rhythmMicrovolts: 90).Plus(Tone(300, 2.3, 30))]).Epochs();

    [Theory]
    [InlineData("live-stager")]
    [InlineData("morning-stager")]
    public void The_shipped_models_read_the_columns_that_the_code_computes(string kind) =>
        Assert.Equal(StagingTable.Columns, StagerModel.Load(kind).Inputs);

    [Fact]
    public void Each_epoch_gets_the_likeliest_stage_of_probabilities_that_sum_to_one()
    {
        List<StageEvent> events = AlphaThenSlowWaves.StagedLive();

        Assert.Equal(Enumerable.Range(1, 15).Select(epoch => 30.0 * epoch), events.Select(staged => staged.Time));
        Assert.All(events, staged =>
        {
            (double wake, double n1, double n2, double n3, double rem) = staged.Probabilities!;
            double[] all = [wake, n1, n2, n3, rem];
            Assert.Equal(1, all.Sum(), 1e-5);
            Assert.Equal(all.Max(), all[(int)staged.Stage]);
        });
    }

    [Fact]
    public void The_state_is_carried_from_epoch_to_epoch_and_over_a_restart()
    {
        List<StagingEpoch> before = AlphaThenSlowWaves[..7], after = AlphaThenSlowWaves[7..];
        var night = new NightSoFar(210, [.. before.Select(epoch => (epoch, SleepStage.Wake))], HasSlept: false, []);
        var unbroken = AlphaThenSlowWaves.StagedLive()[7..].Select(staged => staged.Probabilities).ToList();

        Assert.Equal(unbroken, after.StagedLive(night).Select(staged => staged.Probabilities));
        Assert.NotEqual(unbroken[0], after.StagedLive()[0].Probabilities);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_unusable_epoch_is_unknown_and_changes_no_other(bool live)
    {
        IReadOnlyList<SleepStage> whole = AlphaThenSlowWaves.Stages(live);
        List<StagingEpoch> broken =
            [StagingEpoch.Unusable, .. AlphaThenSlowWaves[..6], StagingEpoch.Unusable, .. AlphaThenSlowWaves[6..]];

        Assert.Equal([SleepStage.Unknown, .. whole.Take(6), SleepStage.Unknown, .. whole.Skip(6)], broken.Stages(live));
        Assert.Null(broken.StagedLive()[0].Probabilities);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2881)]
    public void The_morning_stager_scores_a_night_of_any_length(int epochs)
    {
        IReadOnlyList<SleepStage> stages = MorningStager.Score([.. Enumerable.Repeat(AlphaThenSlowWaves[0], epochs)]);

        Assert.Equal(epochs, stages.Count);
        Assert.DoesNotContain(SleepStage.Unknown, stages);
    }

    [Fact]
    public void Two_channels_both_count_unless_one_is_much_noisier()
    {
        StageProbabilities Staged(double[]? right) => Seconds(Eeg(30), right).Epochs().StagedLive()[0].Probabilities!;
        double[] noisy = Eeg(30, seed: 4).Plus(Noise(30, 25));

        Assert.NotEqual(Staged(null), Staged(Eeg(30, seed: 4)));
        Assert.Single(Seconds(noisy).Epochs()[0].Rows);
        Assert.Equal(Staged(null), Staged(noisy));
    }

    [Fact]
    public void Subscribers_share_no_state_and_errors_and_disposal_pass_through()
    {
        var source = new Subject<Moment>();
        IObservable<StageEvent> staged =
            source.CutEpochs().StageEpochs().TrackSleep().SelectMany(moment => moment.Events.OfType<StageEvent>());
        List<StageEvent> one = [], other = [];
        Exception? failure = null;
        IDisposable first = staged.Subscribe(one.Add);
        using IDisposable second = staged.Subscribe(other.Add, error => failure = error);
        Moment[] moments = Seconds(Eeg(90));

        Array.ForEach(moments[..60], source.OnNext);
        first.Dispose();
        Array.ForEach(moments[60..], source.OnNext);
        source.OnError(new IOException());

        Assert.Equal(3, other.Count);
        Assert.Equal(other[..2], one);
        Assert.IsType<IOException>(failure);
    }
}
