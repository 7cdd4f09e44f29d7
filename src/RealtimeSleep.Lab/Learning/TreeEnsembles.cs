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
    private const int Trees = 100;
    private const int Bins = 63;

    // So that the shares can be divided by their sum when every forest says no.
    private const double LeastShare = 1e-4;

    private readonly MLContext _context;
    private readonly (ITransformer Scorer, IReadOnlyList<RegressionTreeBase> Trees)[] _ensembles;
    private readonly bool _boosted;

    private TreeEnsembles(
        Examples examples, int seed, bool boosted, Func<MLContext, IDataView, (ITransformer, IReadOnlyList<RegressionTreeBase>)> fit)
    {
        (_context, _boosted) = (new MLContext(seed), boosted);
        _ensembles = [.. Enumerable.Range(0, examples.ClassCount).Select(label => fit(_context, DataViews.OneAgainstRest(_context, examples, label)))];
    }

    public static TreeEnsembles FitForest(Examples examples, int seed) => new(examples, seed, boosted: false, (context, data) =>
    {
        var fitted = context.BinaryClassification.Trainers.FastForest(new FastForestBinaryTrainer.Options
        {
            NumberOfTrees = Trees,
            NumberOfLeaves = Math.Clamp((int)(2 * Math.Sqrt(examples.Count)), 4, 256),
            MinimumExampleCountPerLeaf = 1,
            MaximumBinCountPerFeature = Bins,
            FeatureFraction = 1,
            FeatureFractionPerSplit = Math.Max(0.5, 1 / Math.Sqrt(examples.Width)),
            NumberOfThreads = 1,
            Seed = seed,
            FeatureSelectionSeed = seed,
        }).Fit(data);
        return (fitted, fitted.Model.TrainedTreeEnsemble.Trees);
    });

    public static TreeEnsembles FitLightGbm(Examples examples, int seed) => new(examples, seed, boosted: true, (context, data) =>
    {
        var fitted = context.BinaryClassification.Trainers.LightGbm(new LightGbmBinaryTrainer.Options
        {
            NumberOfIterations = Trees,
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
        }).Fit(data);
        return (fitted, fitted.Model.SubModel.TrainedTreeEnsemble.Trees);
    });

    public static string? FindLightGbmObstacle() =>
        NativeLibrary.TryLoad("lib_lightgbm", typeof(LightGbmBinaryTrainer).Assembly, searchPath: null, out _)
            ? null
            : "LightGBM's native library does not load. It needs an x64 processor and OpenMP: install libgomp1 (Debian, Ubuntu), "
                + "libgomp (Fedora) or libomp (macOS).";

    public double[][] Predict(float[][] rows)
    {
        IDataView data = DataViews.Unlabelled(_context, rows);
        float[][] scores = [.. _ensembles.Select(ensemble => ensemble.Scorer.Transform(data).GetColumn<float>("Score").ToArray())];
        return [.. rows.Select((_, row) =>
        {
            double[] shares = [.. scores.Select(score => _boosted ? 1 / (1 + Math.Exp(-score[row])) : (score[row] + 1.0) / 2)
                .Select(share => Math.Max(share, LeastShare))];
            double sum = shares.Sum();
            return Array.ConvertAll(shares, share => share / sum);
        })];
    }

    public string Export(GraphBuilder graph, string row)
    {
        // A boosted score is the sum of its trees. A forest's is their mean, from -1 to 1.
        string scores = graph.SumOfTrees(
            row, [.. _ensembles.Select(ensemble => (ensemble.Trees, _boosted ? 1.0 : 1.0 / ensemble.Trees.Count))]);
        string shares = _boosted ? graph.Op("Sigmoid", scores) : graph.Op("Div", graph.Op("Add", scores, graph.Constant(1)), graph.Constant(2));
        shares = graph.Op("Max", shares, graph.Constant(LeastShare));
        return graph.Op("Div", shares, graph.Op("ReduceSum", shares, graph.Indices(1)));
    }
}
