using System.Runtime.InteropServices;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Trainers.FastTree;
using Microsoft.ML.Trainers.LightGbm;
using RealtimeSleep.Lab.Onnx;

namespace RealtimeSleep.Lab.Learning;

/// <summary>ML.NET's forests and boosted trees, one ensemble for each class against the rest.</summary>
internal sealed class TreeEnsembles : IClassifier
{
    public const int ForestTrees = 50;
    public const int BoostingRounds = 100;
    private const int Bins = 63;

    // So that the shares can be divided by their sum when every forest says no.
    private const double LeastShare = 1e-4;

    private readonly MLContext _context;
    private readonly (ITransformer? Scorer, TreeSum Sum)[] _ensembles;

    // Boosted trees add up to log-odds, and a forest's to a share.
    private readonly bool _boosted;

    private TreeEnsembles(Examples examples, int seed, bool boosted)
    {
        (_context, _boosted) = (new MLContext(seed), boosted);
        _ensembles = [.. Enumerable.Range(0, examples.ClassCount).Select(label =>
        {
            IDataView data = DataViews.OneAgainstRest(_context, examples, label);
            double share = (double)examples.RowsOf(label).Length / examples.Count;
            return (boosted ? TryBoost(data, examples, seed) : TryGrow(data, examples, seed))
                ?? (null, new TreeSum([], Weight: 0, Bias: boosted ? Math.Log(share / (1 - share)) : share));
        })];
    }

    public static TreeEnsembles FitForest(Examples examples, int seed) => new(examples, seed, boosted: false);

    public static TreeEnsembles FitLightGbm(Examples examples, int seed) => new(examples, seed, boosted: true);

    public static string? FindLightGbmObstacle() =>
        NativeLibrary.TryLoad("lib_lightgbm", typeof(LightGbmBinaryTrainer).Assembly, searchPath: null, out _)
            ? null
            : "LightGBM's native library does not load. It needs an x64 processor and OpenMP: install libgomp1 (Debian, Ubuntu), "
                + "libgomp (Fedora) or libomp (macOS).";

    public double[][] Predict(float[][] rows)
    {
        IDataView data = DataViews.Unlabelled(_context, rows);
        double[][] shares = [.. _ensembles.Select(ensemble =>
            (ensemble.Scorer?.Transform(data).GetColumn<float>("Score") ?? new float[rows.Length])
                .Select(score => ensemble.Sum.Bias + (ensemble.Sum.Weight * score))
                .Select(sum => Math.Max(_boosted ? 1 / (1 + Math.Exp(-sum)) : sum, LeastShare)).ToArray())];
        return [.. rows.Select((_, row) =>
        {
            double total = shares.Sum(share => share[row]);
            return Array.ConvertAll(shares, share => share[row] / total);
        })];
    }

    public string Export(GraphBuilder graph, string row)
    {
        string sums = graph.SumsOfTrees(row, [.. _ensembles.Select(ensemble => ensemble.Sum)]);
        string shares = graph.Op("Max", _boosted ? graph.Op("Sigmoid", sums) : sums, graph.Constant(LeastShare));
        return graph.Op("Div", shares, graph.Op("ReduceSum", shares, graph.Indices(1)));
    }

    /// <summary>Null if no split helps.</summary>
    private (ITransformer?, TreeSum)? TryGrow(IDataView data, Examples examples, int seed)
    {
        var fitted = _context.BinaryClassification.Trainers.FastForest(new FastForestBinaryTrainer.Options
        {
            NumberOfTrees = ForestTrees,
            NumberOfLeaves = Math.Clamp((int)(2 * Math.Sqrt(examples.Count)), 4, 256),
            MinimumExampleCountPerLeaf = 1,
            MaximumBinCountPerFeature = Bins,
            FeatureFraction = 1,
            FeatureFractionPerSplit = Math.Max(0.5, 1 / Math.Sqrt(examples.Width)),
            // With 1, ML.NET hands each feature of each split to the thread pool and waits, which is several times slower.
            NumberOfThreads = 2,
            Seed = seed,
            FeatureSelectionSeed = seed,
        }).Fit(data);

        // Each tree votes from -1 to 1.
        IReadOnlyList<RegressionTreeBase> trees = fitted.Model.TrainedTreeEnsemble.Trees;
        return trees.Count == 0 ? null : (fitted, new TreeSum(trees, Weight: 0.5 / trees.Count, Bias: 0.5));
    }

    /// <summary>Null if no split helps.</summary>
    private (ITransformer?, TreeSum)? TryBoost(IDataView data, Examples examples, int seed)
    {
        var trainer = _context.BinaryClassification.Trainers.LightGbm(new LightGbmBinaryTrainer.Options
        {
            NumberOfIterations = BoostingRounds,
            NumberOfLeaves = 31,
            LearningRate = 0.1,
            MinimumExampleCountPerLeaf = Math.Clamp(examples.Count / 10, 1, 20),
            MaximumBinCountPerFeature = Bins,
            Sigmoid = 1,
            HandleMissingValue = false,
            NumberOfThreads = 1,
            Seed = seed,
            Deterministic = true,
            ForceColumnWise = true,
        });
        try
        {
            var fitted = trainer.Fit(data);
            return (fitted, new TreeSum(fitted.Model.SubModel.TrainedTreeEnsemble.Trees, Weight: 1, Bias: 0));
        }
        catch (ArgumentNullException)
        {
            // ML.NET cannot read back a tree that is a single leaf.
            return null;
        }
    }
}
