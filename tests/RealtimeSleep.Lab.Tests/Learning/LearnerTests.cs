using RealtimeSleep.Lab.Learning;
using RealtimeSleep.Lab.Preparing;

namespace RealtimeSleep.Lab.Tests.Learning;

public class LearnerTests
{
    internal static Learner Named(string name)
    {
        Learner learner = Learner.All.Single(learner => learner.Name == name);
        Assert.SkipWhen(learner.FindObstacle() is not null, $"{name} cannot run here: {learner.FindObstacle()}");
        return learner;
    }

    [Fact]
    public void Nearest_neighbours_vote_as_KNeighborsClassifier_does() => Blobs.AssertNear(
        [[1, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0.6, 0.4], [0, 1, 0], [1, 0, 0]],
        new NearestNeighbours(Blobs.Training).Predict(Blobs.Test.Rows[..6]),
        1e-9);

    [Fact]
    public void The_discriminant_gives_the_probabilities_of_LinearDiscriminantAnalysis()
    {
        static float[][] TwoColumns(float[][] rows) => [.. rows.Select(row => row[..2])];
        var fitted = LinearClassifier.FitDiscriminant(Blobs.Training with { Rows = TwoColumns(Blobs.Training.Rows) });

        Blobs.AssertNear(
            [[0.99902, 0.00098, 0], [0.99527, 0.00419, 0.00054], [0.04069, 0.95574, 0.00357]],
            fitted.Predict(TwoColumns(Blobs.Test.Rows[..3])), 1e-5);
    }

    [Fact]
    public void The_Gaussian_SVM_gives_the_margins_of_one_SVC_for_each_class() => Blobs.AssertNear(
        [[0.90619, -1.07571, -0.9576], [1.42418, -1.29956, -1.28662], [-1.65126, 1.85537, -1.3406]],
        new GaussianSvm(Blobs.Training).Margins(Blobs.Test.Rows[..3]),
        3e-3);

    [Theory]
    [InlineData("knn", 0.9367, 0.001)]
    [InlineData("gaussian-svm", 0.9583, 0.002)]
    [InlineData("lda", 1, 0.001)]
    [InlineData("linear-svm", 0.9517, 0.02)]
    [InlineData("forest", 0.925, 0.03)]
    [InlineData("lightgbm", 0.945, 0.03)]
    public void Each_learner_is_as_accurate_as_its_counterpart_in_scikit_learn(string name, double accuracy, double tolerance)
    {
        FittedModel model = new TrainingSet(Blobs.Training, new Recipe(Seed: 1, MostRows: 1000)).Fit(Named(name), classCount: 3);

        int[] predicted = [.. model.Predict(Blobs.Test.Rows).Select(FittedModel.Likeliest)];

        Assert.Equal(accuracy, predicted.Zip(Blobs.Test.Labels).Average(pair => pair.First == pair.Second ? 1 : 0), tolerance);
    }

    [Theory]
    [InlineData("knn"), InlineData("forest"), InlineData("linear-svm"), InlineData("gaussian-svm"), InlineData("lda"),
        InlineData("lightgbm")]
    public void Tiny_constant_and_one_sided_data_still_give_probabilities(string name)
    {
        Examples[] awkward =
        [
            new([[0, 1], [1, 1]], [0, 2]),
            new([[1, 1], [1, 1], [1, 1]], [0, 2, 2]),
            new([[0, float.NaN], [1, float.NaN], [2, float.NaN]], [2, 2, 2]),
            new([[0, 0], [0, 0], [1, 1], [1, 1]], [0, 2, 0, 2]),
        ];
        Assert.All(awkward, examples =>
        {
            var training = new TrainingSet(
                examples, new Recipe(Seed: 1, MostRows: 100) { Resampled = true, MrmrCount = 5, PcaVarianceShare = 0.99 });
            double[] probabilities = training.Fit(Named(name), classCount: 3).Predict([[0.5f, float.NaN]])[0];
            Assert.Equal(1, probabilities.Sum(), 1e-6);
            Assert.Equal(0, probabilities[1]);
        });
    }

    [Fact]
    public void The_vectorised_search_finds_what_sorting_finds()
    {
        var random = new Random(3);
        for (int count = 1; count < 40; count++)
        {
            float[][] points =
                [.. Enumerable.Range(0, count).Select(_ => new float[] { random.Next(4), random.Next(4), random.Next(4) })];
            var set = new PointSet(points);
            IEnumerable<int> sorted =
                Enumerable.Range(1, count - 1).OrderBy(other => points[other].Zip(points[0], (a, b) => (a - b) * (a - b)).Sum());

            Assert.Equal(sorted.Take(5), set.Nearest(points[0], 5, set.NewBuffer(), except: 0));
        }
    }
}
