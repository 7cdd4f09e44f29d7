using RealtimeSleep.Lab.Onnx;

namespace RealtimeSleep.Lab.Learning;

/// <summary>A fitted classifier.</summary>
internal interface IClassifier
{
    /// <summary>Each row's probability of each class.</summary>
    double[][] Predict(float[][] rows);

    /// <summary>Adds the same sum to a graph, and returns the row of probabilities.</summary>
    string Export(GraphBuilder graph, string row);
}

/// <summary>A kind of classifier, with fixed settings: nothing is tuned, so no test fold can steer it.</summary>
/// <param name="Name">As the user types it.</param>
/// <param name="Description">Its settings, for reports and cards.</param>
/// <param name="Fit">From examples in which each of two or more classes occurs, and a seed.</param>
internal sealed record Learner(string Name, string Description, Func<Examples, int, IClassifier> Fit)
{
    public static IReadOnlyList<Learner> All { get; } =
    [
        new("knn", "5 nearest neighbours, by Euclidean distance", (examples, _) => new NearestNeighbours(examples))
        {
            MostRows = 20_000,
            KeepsRows = true,
        },
        new("forest", $"a random forest of {TreeEnsembles.ForestTrees} trees for each class against the rest (ML.NET)",
            TreeEnsembles.FitForest),
        new("linear-svm", "a linear SVM for each class against the rest, C = 1 (ML.NET)", LinearClassifier.FitSvm),
        new("gaussian-svm", "a Gaussian SVM for each class against the rest, C = 1", (examples, _) => new GaussianSvm(examples))
        {
            MostRows = 10_000,
            KeepsRows = true,
        },
        new("lda", "linear discriminant analysis", (examples, _) => LinearClassifier.FitDiscriminant(examples)),
        new("lightgbm", $"{TreeEnsembles.BoostingRounds} rounds of LightGBM for each class against the rest (ML.NET)",
            TreeEnsembles.FitLightGbm)
        {
            FindObstacle = TreeEnsembles.FindLightGbmObstacle,
        },
    ];

    /// <summary>Beyond this its time or memory gets out of hand, so it learns from a random sample.</summary>
    public int MostRows { get; init; } = int.MaxValue;

    /// <summary>Whether the fitted classifier holds training rows.</summary>
    public bool KeepsRows { get; init; }

    /// <summary>Why it cannot run on this machine, with the cure; null if it can.</summary>
    public Func<string?> FindObstacle { get; init; } = () => null;
}
