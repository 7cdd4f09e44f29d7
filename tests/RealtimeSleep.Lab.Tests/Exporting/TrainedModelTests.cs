using System.Reactive.Linq;
using RealtimeSleep.Lab.Evaluating;
using RealtimeSleep.Lab.Exporting;
using RealtimeSleep.Lab.Preparing;
using RealtimeSleep.Lab.Tables;
using RealtimeSleep.Lab.Tests.Learning;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Conditioning;
using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Monitoring.Inference;
using RealtimeSleep.Monitoring.LabModels;
using RealtimeSleep.Monitoring.Markers;
using RealtimeSleep.Monitoring.Risk;
using RealtimeSleep.Monitoring.Selection;
using RealtimeSleep.Monitoring.Sources;
using RealtimeSleep.Monitoring.Timing;
using RealtimeSleep.Recordings;

namespace RealtimeSleep.Lab.Tests.Exporting;

public sealed class TrainedModelTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string ModelPath => _folder.File("model.onnx");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("knn"), InlineData("forest"), InlineData("linear-svm"), InlineData("gaussian-svm"), InlineData("lda"),
        InlineData("lightgbm")]
    public void Each_export_scores_as_its_original_and_the_check_notices_another(string name)
    {
        Dataset data = Blobs.Dataset with { Target = Target.Stages };
        ModelExport Fit(Recipe recipe) =>
            new(data, new TrainingSet(data.Examples, recipe).Fit(LearnerTests.Named(name), classCount: 5));
        ModelExport plain = Fit(new Recipe(1, 1000)), reduced =
            Fit(new Recipe(1, 1000) { Resampled = true, MrmrCount = 3, PcaVarianceShare = 0.8 });

        Assert.InRange(plain.Check(plain.Build("")).LargestDifference, 0, 1e-4);
        Assert.True(reduced.Check(reduced.Build("")).Holds);
        Assert.False(plain.Check(reduced.Build("")).Holds);
    }

    [Theory]
    [InlineData("staging", 0), InlineData("presleep", 0), InlineData("complexity", 0), InlineData("multimodal", 150)]
    public void A_stager_runs_live_on_the_features_of_its_table(string set, int delaySeconds)
    {
        string[] stages = MadeNights.Stages(4, 4);
        string night = _folder.WriteNight("p1", stages, seed: 1, "Fz", "O1", "ECG");
        _folder.WriteNight("p2", stages, seed: 2, "Fz", "O1", "ECG");
        LabRun.Of("train", "stages", _folder.Path, "--set", set, "--classifier", "gaussian-svm", "--out", ModelPath).Succeeded();
        var model = StageModel.Load(ModelPath);

        var live = Replay(night, model.ExtraChannels, moments => moments.StageWith(model))
            .SelectMany(moment => moment.Events.OfType<StageEvent>()
                .Select(staged => (Delay: staged.Time - staged.EpochEnd, Event: staged))).ToList();

        double[][] offline =
            Score(LabRun.Of("features", night, "--set", $"{set},staging").Table(), StageModel.Kind, classCount: 5);
        Blobs.AssertNear([.. offline.Select(p => new[] { p[0], p[3] })],
            [.. live.Select(at => new[] { at.Event.Probabilities.Wake, at.Event.Probabilities.N3 })], 1e-4);
        Assert.Equal(stages, live.Select(at => at.Event.Stage.ToLabel()));
        Assert.Equal(delaySeconds, live[0].Delay);
        Assert.Equal(delaySeconds > 0, model.DelayNotice?.Contains("150 s") == true);
        Assert.Contains("| gaussian-svm | subject |", File.ReadAllText(_folder.File("model.card.md")));
    }

    [Theory]
    [InlineData("presleep"), InlineData("complexity")]
    public void A_risk_model_gives_the_mean_of_its_rows_probabilities(string set)
    {
        for (int person = 0; person < 4; person++)
        {
            _folder.WriteEdf(
                $"p{person}.edf", ("Fz", MadeNights.Eeg(MadeNights.Stages(4, 0), person, wakeHz: person < 2 ? 10 : 6)));
        }

        string index = _folder.Write("list.csv", "file,subject,n3_percent\np0.edf,0,5\np1.edf,1,6\np2.edf,2,30\np3.edf,3,31\n");
        LabRun.Of("train", "sws", index, "--set", set, "--classifier", "gaussian-svm", "--out", ModelPath).Succeeded();
        var model = RiskModel.Load(ModelPath);

        RiskEvent last = Replay(
            _folder.File("p0.edf"), [], moments => moments.SlideWindows().AssessQuality().ComputeMarkers().ScoreRisk(risk: model))
            .Select(moment => moment.Find<RiskEvent>()).Last(risk => risk is not null);

        double[][] rows =
            Score(LabRun.Of("features", _folder.File("p0.edf"), "--set", set).Table(), RiskModel.Kind, classCount: 3);
        Assert.Equal(rows.Average(row => row[0]), last.Low, 1e-5);
        Assert.Equal((true, 0, null), (last.Low > 0.7, last.Mid, last.Baseline));
        Assert.Equal(0.5, model.Forecast(new Person()).Low);
        Assert.Contains("kind 'sws-risk'", Assert.Throws<MonitorException>(() => StageModel.Load(ModelPath)).Message);
    }

    [Fact]
    public void A_flat_signal_is_not_staged_and_a_missing_input_is_named()
    {
        LabRun.Of("train", "stages", _folder.WriteNight("p1", MadeNights.Stages(2, 2), 1, "F3", "F4"), "--set", "complexity",
            "--left", "F3",
            "--right", "F4", "--classifier", "lda", "--out", ModelPath).Succeeded();
        string oneSided =
            _folder.WriteEdf("one.edf", ("F3", [.. MadeNights.Eeg(MadeNights.Stages(2, 0), seed: 5), .. new double[3000]]));
        List<string> notices = [];

        var staged = Replay(oneSided, [], moments => moments.StageWith(StageModel.Load(ModelPath), notices.Add))
            .SelectMany(moment => moment.Events);

        Assert.Equal([false, false, true], staged.OfType<StageEvent>().Select(epoch => epoch.Stage == SleepStage.Unknown));
        Assert.Contains("right:sampEn", Assert.Single(notices));
    }

    [Fact]
    public void A_model_of_foreign_features_is_exported_but_refused_live_by_name()
    {
        string table = _folder.Write("table.csv", "subject,stage,spindles\na,W,0\na,N2,5\nb,W,1\nb,N2,7\n");

        Assert.Contains(
            "cannot run live", LabRun.Of("train", "stages", table, "--classifier", "lda", "--out", ModelPath).Succeeded().Output);
        Assert.Contains("reads spindles", Assert.Throws<MonitorException>(() => StageModel.Load(ModelPath)).Message);
    }

    private static IList<Moment> Replay(
        string path, IReadOnlyList<string> extra, Func<IObservable<Moment>, IObservable<Moment>> analyse)
    {
        using var recording = Recording.Open(path);
        var channels = new ChannelOptions { Extra = extra };
        return analyse(RecordingSource.Read(recording, channels).ToMoments(channels).WithEnd()).ToList().Wait();
    }

    private double[][] Score(FeatureTable table, string kind, int classCount)
    {
        using var model = OnnxModel.Load(ModelPath, kind);
        using var scorer = new OnnxScorer(model, (TrainedModel.Output, classCount));
        return [.. table.Rows.Select(row =>
        {
            scorer.Run(table.Columns.Zip(row.Values).ToDictionary());
            return Array.ConvertAll(scorer[0].ToArray(), value => (double)value);
        })];
    }
}
