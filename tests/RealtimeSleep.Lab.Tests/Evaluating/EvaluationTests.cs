using RealtimeSleep.Lab.Evaluating;
using RealtimeSleep.Lab.Learning;
using RealtimeSleep.Lab.Preparing;
using RealtimeSleep.Lab.Tests.Learning;

namespace RealtimeSleep.Lab.Tests.Evaluating;

public class EvaluationTests
{
    private static readonly Recipe Everything =
        new(Seed: 1, MostRows: 1000) { Resampled = true, MrmrCount = 3, PcaVarianceShare = 0.99 };

    [Fact]
    public void Scores_match_those_of_scikit_learn()
    {
        var confusion = new Confusion(classCount: 5);
        foreach ((int row, int label) in Blobs.Training.Labels.Index())
            confusion.Add(label, (label + (row % 4 == 0 ? 1 : 0) + (row % 7 == 0 ? 1 : 0)) % 3);

        Blobs.AssertNear(
            [[0.64166667, 0.66388889, 0.61305097, 0.45047923], [0.52307692, 0.425, 0.46896552]],
            [[confusion.Accuracy, confusion.BalancedAccuracy, confusion.MacroF1, confusion.Kappa],
                [confusion.Precision(1), confusion.Recall(1), confusion.F1(1)]],
            1e-8);
    }

    [Fact]
    public void Nothing_that_a_classifier_sees_depends_on_the_test_fold()
    {
        Dataset data = Blobs.Dataset;
        var split = Split.BySubject(data, folds: 3, seed: 1);

        // The noise column becomes huge and tells the class, and one class swells: each step would show it.
        Dataset Poisoned(int fold) => data with
        {
            Examples = new Examples(
                [.. data.Examples.Rows.Select(
                    (row, i) => split.FoldOfRow[i] == fold ? [-row[0], 0, 0, i % 9 == 0 ? 1e3f : -1e3f] : row)],
                [.. data.Examples.Labels.Select((label, i) => split.FoldOfRow[i] == fold ? (i % 9 == 0 ? 0 : 2) : label)]),
        };
        static float[][] Seen(TrainingSet set) => [.. set.Prepared.Rows, .. set.Preparation.Apply(Blobs.Test.Rows)];
        float[][] clean = Seen(Evaluation.Prepare(data, split, fold: 0, Everything));

        Assert.Equal(clean, Seen(Evaluation.Prepare(Poisoned(fold: 0), split, fold: 0, Everything)));
        Assert.NotEqual(clean, Seen(Evaluation.Prepare(Poisoned(fold: 1), split, fold: 0, Everything)));
    }

    [Fact]
    public void Pure_noise_scores_at_chance_though_resampling_or_selecting_first_would_not()
    {
        var random = new Random(5);
        var noise = new Examples(
            [.. Enumerable.Range(0, 240).Select(_ => Enumerable.Range(0, 300).Select(_ => random.NextSingle()).ToArray())],
            [.. Enumerable.Range(0, 240).Select(row => row % 6 == 0 ? 1 : 0)]);
        Recipe recipe = Everything with { MrmrCount = 10 };
        static double Score(Examples examples, Recipe recipe) => Evaluation.Run(
            new Dataset(Target.Sws, [], examples, [.. examples.Rows.Select((_, row) => $"p{row % 11}")]),
            [LearnerTests.Named("knn")], [recipe],
            subjectFolds: 4, LabRun.Workers).Outcomes.Average(outcome => outcome.Confusion.BalancedAccuracy);

        Assert.InRange(Score(noise, recipe), 0.38, 0.6);
        Assert.InRange(Score(new TrainingSet(noise, recipe).Prepared, new Recipe(Seed: 1, MostRows: 1000)), 0.7, 1);
    }

    [Fact]
    public void Features_that_only_tell_who_it_is_do_well_by_segment_alone()
    {
        var random = new Random(2);
        float[][] signatures =
            [.. Enumerable.Range(0, 60).Select(_ => new[] { random.NextSingle(), random.NextSingle(), random.NextSingle() })];
        int[] people = [.. Enumerable.Range(0, 1200).Select(row => row % 60)];
        var examples = new Examples([.. people.Select(person => signatures[person])], [.. people.Select(person => person % 3)]);
        var data = new Dataset(Target.Sws, ["a", "b", "c"], examples, [.. people.Select(person => $"p{person}")]);

        var outcomes =
            Evaluation.Run(data, [LearnerTests.Named("knn")], [new Recipe(1, 2000)], subjectFolds: 5, LabRun.Workers).Outcomes;

        Estimate bySubject = outcomes.Single(outcome => outcome.Split == "subject").Estimate(confusion => confusion.Accuracy);
        Assert.Equal(1, outcomes.Single(outcome => outcome.Split == "segment").Confusion.Accuracy);
        Assert.InRange(bySubject.Value, 0.1, 0.5);
        // 60 people give about ±0.12; 1200 independent rows would give ±0.03.
        Assert.InRange(bySubject.High - bySubject.Low, 0.18, 0.3);
    }

    [Fact]
    public void A_large_table_is_subsampled_and_the_notes_say_so()
    {
        var evaluation = Evaluation.Run(
            Blobs.Dataset, [LearnerTests.Named("lda")], [new Recipe(1, MostRows: 24)], subjectFolds: 3, LabRun.Workers);

        Assert.Equal(120, evaluation.TestedRows);
        Assert.Contains("Subsampled: every classifier learnt from at most 24 random rows of a fold.", evaluation.Notes);
        Assert.Contains("Subsampled: 120 random rows of the 240 were tested.", evaluation.Notes);
    }

    [Theory]
    [InlineData(12.99, 0), InlineData(13, 1), InlineData(23, 1), InlineData(23.01, 2), InlineData(double.NaN, null)]
    public void Mid_holds_both_of_its_edges(double n3Percent, int? expected) =>
        Assert.Equal(expected, Target.SwsClass(n3Percent));
}
